// What a recording is made of. A replay and an exported script make the same calls.

/** What to tell a command when it asks. */
export type Answer = PromptAnswer | HintAnswer | { readonly keys: string };

export interface PromptAnswer {
  /** The label of the prompt that this is for. */
  readonly prompt: string;
  /** The text to type. Without it, the user is left to answer. */
  readonly input?: string;
  /** Commands of the prompt's own mode to run then. */
  readonly commands?: readonly string[];
  /** The rows to accept, by their first column or their place. Without any, the text is accepted as typed. */
  readonly pick?: readonly (string | number)[];
  /** The name of an action to use in place of the usual one. */
  readonly action?: string;
  readonly cancel?: boolean;
}

export interface HintAnswer {
  readonly hints: readonly { readonly text: string; readonly role?: string }[];
}

export type Act =
  | { readonly type: "command"; readonly name: string; readonly args: readonly unknown[]; readonly count?: number }
  | { readonly type: "text"; readonly text: string }
  | { readonly type: "keys" | "page keys"; readonly keys: string }
  | { readonly type: "password"; readonly origin: string };

export interface Step {
  act: Act;
  /** The site or the buffer that it was done in. */
  readonly place: string;
  readonly answers: Answer[];
  /** Whether a page loaded because of it. */
  loads?: boolean;
}

export interface Recording {
  readonly keyscheme: string;
  /** How a script gets to where the recording began. */
  readonly opening: readonly Step[];
  readonly steps: readonly Step[];
}

/** Some commands ask only when a person runs them, so one that was answered is run as if by a person again. */
export function optionsOf({ act, answers }: Step): { count?: number; interactive?: boolean } {
  const count = act.type === "command" ? act.count : undefined;
  return { ...(count === undefined ? {} : { count }), ...(answers.length > 0 ? { interactive: true } : {}) };
}
