// The file of macros.

import { errorMessage } from "keel/core";

export interface Step {
  readonly command: string;
  /** By name. Those that are left out are asked for when the macro runs. */
  readonly args: Readonly<Record<string, unknown>>;
}

export interface Macro {
  readonly name: string;
  readonly steps: readonly Step[];
}

export interface ParsedMacro extends Macro {
  /** The indexes of its lines. */
  readonly lines: number[];
  /** The first of its lines that cannot be read. Such a macro is neither run nor rewritten. */
  problem?: string;
}

export const header = `# Macros. Each is a name with a colon, then a command on each line, with any arguments as a JSON object:
#
#   morning:
#     set-url {"url": "https://example.org"}
#     zoom-page
`;

export const isMacroName = (name: string): boolean => /^[^\s:#{]+$/.test(name);

function parseStep(line: string): Step {
  const [, command = "", rest = ""] = /^([^\s{]+)\s*(.*)$/s.exec(line) ?? [];
  if (!command || (rest && !rest.startsWith("{")))
    throw new Error('Expected a command, then arguments such as {"count": 2}');
  return { command, args: rest ? JSON.parse(rest) : {} };
}

/** Each problem starts with the number of its line. */
export function parseMacros(text: string): { macros: ParsedMacro[]; problems: string[] } {
  const macros: (ParsedMacro & { steps: Step[] })[] = [];
  const problems: string[] = [];
  for (const [index, line] of text
    .split("\n")
    .map((raw) => raw.trim())
    .entries()) {
    if (!line || line.startsWith("#")) continue;
    const isHeading = /^[^{]*:$/.test(line);
    if (isHeading) macros.push({ name: line.slice(0, -1).trim(), steps: [], lines: [] });
    const macro = macros.at(-1);
    macro?.lines.push(index);
    try {
      if (!macro) throw new Error("Expected a macro's name and a colon");
      if (!isMacroName(macro.name)) throw new Error("A macro's name must be one word");
      if (!isHeading) macro.steps.push(parseStep(line));
    } catch (error) {
      const problem = `${index + 1}: ${errorMessage(error)}`;
      if (!macro?.problem) problems.push(problem);
      if (macro) macro.problem ??= problem;
    }
  }
  return { macros, problems };
}

export function formatStep({ command, args }: Step): string {
  return Object.keys(args).length > 0 ? `${command} ${JSON.stringify(args)}` : command;
}

/** The file with a macro's steps replaced, or with none without that macro. Comments and other macros stay. */
export function withMacro(text: string, name: string, steps: readonly Step[] | undefined): string {
  const lines = text.trimEnd().split("\n");
  const own = parseMacros(text).macros.flatMap((macro) => (macro.name === name ? macro.lines : []));
  const written = steps
    ? [...(own.length > 0 ? [] : [""]), `${name}:`, ...steps.map((step) => `  ${formatStep(step)}`)]
    : [];
  const kept = lines.filter((_, index) => !own.includes(index));
  return `${kept.toSpliced(own[0] ?? kept.length, 0, ...written).join("\n")}\n`;
}
