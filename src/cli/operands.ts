// Opens the URLs, files and folders of a command line: Keel's own, or one that was handed over.

import type { Buffer } from "../core/buffer";
import { hooks } from "../core/hooks";
import { reportError } from "../core/message";
import { showBuffer } from "../core/window";
import { argumentUrl } from "../features/browser/navigation/argument";
import { expandPath } from "../store/paths";
import { isWebBuffer } from "../web/buffer";

export interface OperandOptions {
  /** The folder of the command line. */
  readonly cwd: string;
  /** Take every operand for a file. */
  readonly files?: boolean;
  /** Wait for the pages to load. */
  readonly loaded?: boolean;
}

/** Other programs pass on links that anyone may have written. URL parsers skip blanks and control characters. */
const isCode = (operand: string): boolean => /^javascript:/i.test(operand.replace(/[\p{Cc}\s]/gu, ""));

/** Editors are called as `EDITOR +LINE FILE`. */
function joinLineNumbers(operands: readonly string[]): string[] {
  const isLine = (index: number): boolean =>
    index < operands.length - 1 && /^\+\d+(:\d+)?$/.test(operands[index] ?? "");
  return operands.flatMap((operand, index) =>
    isLine(index) ? [] : isLine(index - 1) ? `${operand}:${operands[index - 1]?.slice(1)}` : operand,
  );
}

export async function openOperands(
  operands: readonly string[],
  { cwd, files, loaded }: OperandOptions,
): Promise<{ buffers: Buffer[]; failures: string[] }> {
  const buffers: Buffer[] = [];
  const failures: string[] = [];
  for (const operand of joinLineNumbers(operands)) {
    if (isCode(operand)) {
      failures.push("A javascript: URL is code, and is not opened from a command line");
      continue;
    }
    const buffer = await hooks.openArgument.run((!files && argumentUrl(operand, cwd)) || expandPath(operand, cwd));
    if (buffer) buffers.push(buffer);
    else failures.push(`Cannot open ${operand}`);
  }
  if (buffers[0]) showBuffer(buffers[0]);
  const loads = Promise.all(buffers.filter(isWebBuffer).map((buffer) => buffer.load(buffer.url).catch(reportError)));
  if (loaded) await loads;
  return { buffers, failures };
}
