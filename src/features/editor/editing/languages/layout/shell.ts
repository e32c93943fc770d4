// The rules for shell scripts.

import type { Bracket, CodeLine, Rules } from "./rules";
import type { Lexicon, Token } from "./tokens";

interface Frame extends Bracket {
  /** In a `case`: where the last pattern is, and whether its commands have begun. */
  pattern?: number;
  inBranch?: boolean;
  /** Where the command under way began, and where its last line is if it has several. */
  command?: number;
  continued?: number;
}

interface State {
  frames: [Frame, ...Frame[]];
  /** The last line ended in a backslash, a pipe or the like. */
  goesOn: boolean;
  /** The next word is the name of a command, and so may be a keyword. */
  atCommand: boolean;
  /** How far the script has been seen to indent patterns, their commands, `;;`, and the rest of a command. */
  habits: Partial<Record<"pattern" | "branch" | "branchEnd" | "rest", number>>;
}

const openers = new Map(Object.entries({ fi: "if", done: "do", esac: "case", "}": "{", ")": "(" }));
const endsBranch = /^;[;&]/;

const topOf = ({ frames }: State): Frame => frames.at(-1) ?? frames[0];

function closedBy({ frames }: State, word = ""): number {
  const open = /^(?:then|else|elif)$/.test(word) ? "if" : openers.get(word);
  return frames.findLastIndex((frame) => frame.open === open);
}

function place(state: State, { tokens, step }: CodeLine): number {
  const first = tokens[0]?.text ?? "";
  const frame = topOf(state);
  const { habits } = state;
  const closed = state.frames[closedBy(state, first)];
  if (closed && (!state.goesOn || first === ")")) return closed.base;
  if (state.goesOn) return frame.continued ?? (frame.command ?? 0) + (habits.rest ?? step);
  if (frame.open !== "case") return frame.inner ?? frame.base + step;
  if (!frame.inBranch || frame.pattern === undefined) return frame.pattern ?? frame.base + (habits.pattern ?? step);
  if (endsBranch.test(first) && habits.branchEnd === 0) return frame.pattern;
  return frame.inner ?? frame.pattern + (habits.branch ?? step);
}

function startLine(state: State, { indent }: CodeLine, first: string): void {
  const frame = topOf(state);
  const { habits } = state;
  if (state.goesOn) {
    if (frame.continued === undefined && indent > (frame.command ?? 0)) habits.rest = indent - (frame.command ?? 0);
    frame.continued = indent;
    return;
  }
  state.atCommand = true;
  if (closedBy(state, first) >= 0) return;
  [frame.command, frame.continued] = [indent, undefined];
  if (frame.inBranch && frame.inner === undefined && indent > (frame.pattern ?? indent) && !endsBranch.test(first)) {
    habits.branch = indent - (frame.pattern ?? 0);
  }
  if (endsBranch.test(first)) habits.branchEnd = indent - (frame.pattern ?? 0);
  else if (frame.open !== "case" || frame.inBranch) frame.inner = indent;
  else [frame.pattern, frame.inner, habits.pattern] = [indent, undefined, indent - frame.base];
}

function readToken(state: State, line: CodeLine, { kind, text, at }: Token): void {
  const frame = topOf(state);
  const isKeyword = kind === "word" && (state.atCommand || /\bfor \w+ do$/.test(line.text.slice(0, at + 2)));
  const closed = isKeyword || kind === "close" ? closedBy(state, text) : -1;
  const open = (base: number): unknown => state.frames.push({ open: text, base, command: base });
  state.atCommand = kind === "open" || /^(?:[;&|!]|&&|\|\|)$/.test(text) || (text === "\\" && state.atCommand);
  if (frame.open === "case" && !frame.inBranch && text !== "esac") {
    // Parentheses that follow a sign belong to the pattern, or to what is matched.
    if (text === "(" && /[$?*+@!]/.test(line.text.charAt(at - 1))) open(line.indent);
    frame.inBranch = state.atCommand = text === ")";
  } else if (endsBranch.test(text)) [frame.inBranch, state.atCommand] = [false, true];
  else if (closed > 0) {
    const divides = !openers.has(text);
    state.frames.length = closed + (divides ? 1 : 0);
    state.atCommand = text !== ")" || line.text[at - 1] === "(";
    if (text === "then") topOf(state).inner = undefined;
  } else if (text === "(" || text === "{") open(line.inside ? (frame.command ?? 0) : line.indent);
  else if (isKeyword && /^(?:if|do|case)$/.test(text)) {
    open(text === "do" ? (frame.command ?? line.indent) : line.indent);
    state.atCommand = text !== "case";
  } else if (isKeyword && /^(?:while|until|time)$/.test(text)) state.atCommand = true;
}

function read(state: State, line: CodeLine): void {
  const { tokens, inside } = line;
  const [first] = tokens;
  if (!first) return;
  if (!inside) startLine(state, line, first.text);
  for (const token of tokens) readToken(state, line, token);
  const [beforeLast, last = beforeLast] = tokens.slice(-2);
  state.goesOn = /^(?:\\|\||&&|\|\|)$/.test(last?.text ?? "") && !(last?.text === "\\" && beforeLast?.kind === "open");
}

export function shell(lexicon: Lexicon): Rules<State> {
  return {
    lexicon,
    moves: /^(?:[)}]|;[;&]|fi|done|esac|then|else|elif)$/,
    start: () => ({ frames: [{ open: "top", base: 0, inner: 0 }], goesOn: false, atCommand: true, habits: {} }),
    read,
    place,
  };
}
