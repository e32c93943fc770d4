// Sends what a cell's code prints, however late and from whichever function, to that cell.

import { AsyncLocalStorage } from "node:async_hooks";
import { format } from "node:util";

const printer = new AsyncLocalStorage<(text: string) => void>();

for (const method of ["log", "info", "debug", "warn", "error", "dir", "table"] as const) {
  const usual = console[method] as (...values: unknown[]) => void;
  console[method] = (...values: unknown[]): void => {
    const print = printer.getStore();
    if (!print) usual(...values);
    else print(method === "table" ? Bun.inspect.table(Object(values[0])) : `${format(...values)}\n`);
  };
}

const write = process.stdout.write.bind(process.stdout) as (...given: unknown[]) => boolean;
process.stdout.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
  const print = printer.getStore();
  if (!print) return write(chunk, ...rest);
  print(Buffer.from(chunk).toString());
  for (const done of rest) if (typeof done === "function") done();
  return true;
};

export function capturing<T>(print: (text: string) => void, body: () => T): T {
  return printer.run(print, body);
}
