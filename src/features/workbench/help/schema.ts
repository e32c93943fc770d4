import { z } from "keel/core";

type Shape = z.core.JSONSchema.JSONSchema;

const shapeOf = (schema: z.ZodType): Shape => z.toJSONSchema(schema, { unrepresentable: "any", io: "input" });

function shapeText(shape: Shape | boolean | Shape[] | unknown): string {
  const { anyOf, enum: values, const: only, type, items, properties } = (shape ?? {}) as Shape;
  if (anyOf) return anyOf.map(shapeText).join(" | ");
  if (values || only !== undefined) return (values ?? [only]).map((value) => JSON.stringify(value)).join(" | ");
  if (type === "array") return `Array<${shapeText(items)}>`;
  if (properties) return `{ ${Object.keys(properties).join(", ")} }`;
  return [type ?? "custom"].flat().join(" | ");
}

/** What a schema accepts, written much as a type. */
export const typeOf = (schema: z.ZodType): string => shapeText(shapeOf(schema));

/** The values that a schema lists. */
export function choicesOf(schema: z.ZodType): string[] {
  const listed = ({ anyOf = [], enum: values = [], type }: Shape): unknown[] => [
    ...(type === "boolean" ? [true, false] : values),
    ...anyOf.flatMap(listed),
  ];
  return listed(shapeOf(schema)).map(String);
}
