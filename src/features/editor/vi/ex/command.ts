import { UserError } from "keel/core";
import type { Editor } from "../editor";

/** An ex command as it was written. */
export interface ExCall {
  readonly first: number;
  readonly last: number;
  /** How many addresses were given. */
  readonly addresses: number;
  readonly force: boolean;
  readonly argument: string;
  readonly register?: string;
}

export interface ExCommand {
  /** With the optional letters in brackets, as Vim's help has it. */
  readonly spelling: string;
  /** The lines that it works on when it is given none; by default the cursor's. */
  readonly whole?: boolean;
  /** Whether line 0 means the place before the first. */
  readonly zero?: boolean;
  /** Whether a register may follow its name, and a count of lines from the last address on. */
  readonly takesRegister?: boolean;
  readonly takesCount?: boolean;
  /** Whether `!` is part of its argument. */
  readonly unforced?: boolean;
  /** Where its argument ends. By default that is at a bar, which starts another command. */
  readonly length?: (argument: string) => number;
  readonly run: (ed: Editor, call: ExCall) => unknown;
}

export const wholeLine = ({ length }: string): number => length;

export function refuseTrailing(text: string): void {
  if (text.trim() && !/^\s*"/.test(text)) throw new UserError(`Trailing characters: ${text.trim()}`);
}
