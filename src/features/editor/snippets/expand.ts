// Turns a snippet into text, and says where its fields lie in it.

import { type Part, parseSnippet, type Slot, type Transform } from "./parse";
import { transformed } from "./transform";

/** One place of a tab stop. The user fills in one for each number, and the others mirror it. */
export interface Field {
  readonly number: number;
  readonly choices?: readonly string[];
  readonly transform?: Transform;
  /** The field 0 of a snippet that has no `$0`. */
  readonly implied?: boolean;
  /** The closing bracket or quote of the snippet that follows it. */
  readonly closer?: string;
  mirror: boolean;
  from: number;
  to: number;
  /** Its two ends' ranks among all ends, which tell the order and nesting of fields that touch. */
  readonly opens: number;
  closes: number;
}

export interface Surroundings {
  /** A variable's value, which is empty if it is not set. Nothing, if there is no such variable. */
  variable(name: string): string | undefined;
  /** What starts a line that the snippet starts with these blanks. Without it, blanks stay as they are. */
  indent?(blanks: string): string;
}

export interface Expansion {
  readonly text: string;
  readonly fields: readonly Field[];
}

function slotsIn(parts: readonly Part[]): Slot[] {
  return parts.flatMap((part) => (typeof part === "string" ? [] : [part, ...slotsIn(part.children)]));
}

/** Puts in the variables' values. An unknown variable becomes a field, after all the numbered ones. */
function resolve(body: string, { variable }: Surroundings): Part[] {
  const parsed = parseSnippet(body);
  const highest = Math.max(0, ...slotsIn(parsed).map(({ name }) => (typeof name === "number" ? name : 0)));
  const unknown: string[] = [];
  const walk = (parts: readonly Part[]): Part[] =>
    parts.flatMap((part): Part[] => {
      if (typeof part === "string") return [part];
      const { name, children, transform } = part;
      if (typeof name === "number") return [{ ...part, children: walk(children) }];
      const value = variable(name);
      if (value || transform) return [{ name, children: [transformed(value ?? "", transform)] }];
      if (value !== undefined || children.length > 0) return walk(children);
      if (!unknown.includes(name)) unknown.push(name);
      return [{ name: highest + 1 + unknown.indexOf(name), children: [name] }];
    });
  return walk(parsed);
}

/** For each number, the place to type in: the first that has a placeholder, or else the first. */
function ownersAmong(slots: readonly Slot[]): Map<Slot["name"], Slot> {
  const owners = new Map<Slot["name"], Slot>();
  const plain = slots.filter(({ transform }) => !transform);
  for (const slot of [...plain.filter(({ children }) => children.length > 0), ...plain, ...slots])
    if (!owners.has(slot.name)) owners.set(slot.name, slot);
  return owners;
}

class Writer {
  text = "";
  readonly fields: Field[] = [];
  #ends = 0;

  constructor(
    private readonly owners: ReadonlyMap<Slot["name"], Slot>,
    private readonly indent: Surroundings["indent"],
    /** The numbers of the fields that are being written, none of which can hold its own mirror. */
    private readonly open: number[] = [],
  ) {}

  write(parts: readonly Part[]): this {
    for (const part of parts) {
      if (typeof part === "string") this.#literal(part);
      else if (typeof part.name === "string") this.#value(part.children.join(""));
      else if (this.open.includes(part.name)) this.write(part.children.filter((child) => typeof child === "string"));
      else this.#field(part, part.name);
    }
    return this;
  }

  #literal(text: string): void {
    const { indent } = this;
    // A line that stays empty gets no blanks.
    this.text += indent ? text.replace(/\n([ \t]*)(?![ \t\n])/g, (_, blanks) => `\n${indent(blanks)}`) : text;
  }

  /** The later lines of a selection move along with its first, and keep their indentation relative to it. */
  #value(value: string): void {
    const margin = this.indent?.("") ?? "";
    const own = /\n([ \t]*).*$/.exec(this.text)?.[1] ?? margin;
    const further = this.indent && own.startsWith(margin) ? own.slice(margin.length) : "";
    this.text += value.replace(/\n(?=.)/g, `\n${further}`);
  }

  #field(slot: Slot, number: number): void {
    const owner = this.owners.get(number) ?? slot;
    const { choices, transform } = slot;
    const mirror = owner !== slot;
    const field = { number, choices, transform, mirror, from: this.text.length, to: 0, opens: this.#ends++, closes: 0 };
    this.fields.push(field);
    this.open.push(number);
    if (mirror)
      this.text += transformed(new Writer(this.owners, this.indent, this.open).write(owner.children).text, transform);
    else this.write(slot.children);
    this.open.pop();
    field.to = this.text.length;
    field.closes = this.#ends++;
  }
}

/** There is always a field 0, where the point ends up. */
export function expand(body: string, surroundings: Surroundings): Expansion {
  const parts = resolve(body, surroundings);
  const { text, fields } = new Writer(ownersAmong(slotsIn(parts)), surroundings.indent).write(parts);
  const [at, rank] = [text.length, 2 * fields.length];
  if (fields.every(({ number }) => number > 0))
    fields.push({ number: 0, implied: true, mirror: false, from: at, to: at, opens: rank, closes: rank + 1 });
  promoteOrphans(fields);
  return { text, fields };
}

/** Where the field that was to be typed in has gone with the placeholder around it, a mirror takes over. */
export function promoteOrphans(fields: readonly Field[]): void {
  for (const field of fields) {
    if (!field.transform && fields.every(({ number, mirror }) => mirror || number !== field.number))
      field.mirror = false;
  }
}
