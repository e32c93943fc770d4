/** A value as `--eval` prints it: a string bare, and `undefined` not at all. */
export function formatValue(value: unknown): string | undefined {
  return value === undefined || typeof value === "string" ? value : Bun.inspect(value);
}

/** Results go to standard output. */
export function print(text: string | undefined): void {
  if (text !== undefined) console.log("%s", text);
}

/** Everything else goes to standard error. */
export function complain(text: string): void {
  console.error("keel: %s", text);
}
