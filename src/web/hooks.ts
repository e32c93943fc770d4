import type { Frame } from "../chromium/frame";
import { Hook } from "../core/hook";
import type { Key } from "../core/key";
import type { DialogRequest, LoginRequest, PermissionRequest } from "../shell/protocol";
import type { WebBuffer } from "./buffer";

export interface Navigation {
  readonly url: string;
  /** Whether only the fragment or the history state changed. */
  readonly sameDocument: boolean;
  /** Whether Chromium shows an error page in the URL's place. */
  readonly failed: boolean;
}

/** The hooks of web buffers. */
export const webHooks = {
  frameCreated: new Hook<[frame: Frame, buffer: WebBuffer]>(
    "A buffer has a new frame. Its first page waits for the handlers.",
  ),
  beforeLoad: new Hook<[url: string, buffer: WebBuffer], string>(
    "Keel is about to load a URL. Return the URL to load, or nothing to cancel.",
    "composed",
  ),
  popupOpened: new Hook<[buffer: WebBuffer, opener: WebBuffer], boolean>(
    "A page opened a window, which has a buffer but no page yet. Return false to load it afresh, cut from its opener.",
    "until-failure",
  ),
  navigated: new Hook<[buffer: WebBuffer, navigation: Navigation]>("A buffer arrived at a URL, after any redirects."),
  loaded: new Hook<[buffer: WebBuffer]>("A buffer's page has finished loading."),
  titleChanged: new Hook<[buffer: WebBuffer]>("A page changed its title."),
  loadFailed: new Hook<[buffer: WebBuffer, code: string]>("A page did not load, and its buffer's notice says why."),
  mayLeave: new Hook<[buffer: WebBuffer], boolean>(
    "Keel is about to replace or reload a buffer's page. Return false to stay.",
    "until-failure",
  ),
  externalUrl: new Hook<[url: string, buffer: WebBuffer, byPage: boolean], boolean>(
    "A URL is for another program, as with mailto:. Return true if it was dealt with.",
    "until-success",
  ),
  mayOpenPopup: new Hook<[url: string, opener: WebBuffer], boolean>(
    "A page asks for a new buffer. Return false to refuse.",
    "until-failure",
  ),
  dialog: new Hook<[request: DialogRequest, buffer: WebBuffer], { accept: boolean; text?: string }>(
    "A page calls alert, confirm or prompt. Return the answer.",
    "until-success",
  ),
  permission: new Hook<[request: PermissionRequest, buffer: WebBuffer], "allow" | "deny">(
    "A page asks for a permission. Return the decision.",
    "until-success",
  ),
  login: new Hook<[request: LoginRequest, buffer: WebBuffer], { username: string; password: string }>(
    "A server or a proxy asks for HTTP authentication. Return the login.",
    "until-success",
  ),
  crashed: new Hook<[buffer: WebBuffer]>("A page's process died."),
  pressed: new Hook<[buffer: WebBuffer]>("A mouse button went down in a page, or a command clicked in it."),
  keyUsed: new Hook<[buffer: WebBuffer, key: Key]>("A field or a widget used a key, so that its binding did not run."),
  fieldFocused: new Hook<[buffer: WebBuffer, byUser: boolean]>("A text field gained focus."),
  fieldLeft: new Hook<[buffer: WebBuffer]>("No text field has focus any more."),
};
