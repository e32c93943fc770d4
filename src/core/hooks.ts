import type { Buffer } from "./buffer";
import { Hook } from "./hook";
import type { Invocation } from "./invocation";
import type { Key } from "./key";
import type { Pane } from "./pane";
import type { Prompt } from "./prompt";
import type { Window } from "./window";

/** The hooks of the program as a whole. Web and text buffers have more, in `webHooks` and `textHooks`. */
export const hooks = {
  afterInit: new Hook("The config has loaded."),
  afterStartup: new Hook("The first buffers are open."),
  firstBuffers: new Hook("Start-up is about to open what the command line names. Restore a session here."),
  openArgument: new Hook<[argument: string], Buffer>("Make a buffer for a command-line argument.", "until-success"),
  mayQuit: new Hook<[], boolean>("Keel is asked to quit. Return false to stay.", "until-failure"),
  beforeExit: new Hook("Keel is about to exit; pages are still alive."),
  needBuffer: new Hook<[], Buffer>("A pane has nothing to show. Return a new buffer at once.", "until-success"),
  bufferCreated: new Hook<[buffer: Buffer]>("A buffer was made and has its default modes. Prompts count."),
  bufferShown: new Hook<[buffer: Buffer, pane: Pane]>("A buffer became the current one."),
  mayDeleteBuffer: new Hook<[buffer: Buffer], boolean>("Return false to keep the buffer open.", "until-failure"),
  bufferDeleted: new Hook<[buffer: Buffer]>("A buffer is being closed; its state can still be read."),
  modeEnabled: new Hook<[mode: string, buffer: Buffer]>("A mode was turned on."),
  modeDisabled: new Hook<[mode: string, buffer: Buffer]>("A mode was turned off."),
  settingChanged: new Hook<[name: string]>("A setting was configured, in any scope."),
  layoutChanged: new Hook<[window: Window]>("A window's workspaces, panes or shown buffers changed."),
  windowCreated: new Hook<[window: Window]>("A window was opened."),
  windowDeleted: new Hook<[window: Window]>("A window was closed."),
  promptOpened: new Hook<[prompt: Prompt]>("A prompt was opened."),
  promptClosed: new Hook<[prompt: Prompt, accepted: boolean]>("A prompt was accepted or cancelled."),
  beforeCommand: new Hook<[invocation: Invocation]>("A command has its arguments and is about to run."),
  afterCommand: new Hook<[invocation: Invocation]>("A command returned."),
  readingKey: new Hook("The calling command waits in `readKey`, so the next key is its own."),
  key: new Hook<[key: Key]>("The queue is taking a key. Keys that a page or text view keeps do not come here."),
};
