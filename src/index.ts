// biome-ignore-all assist/source/organizeImports: grouped by subject, and the features must load last
// The public API: what `import ... from "keel"` gives. Built-in features use nothing else.

import "./web/wiring";
import "./cli/settings";

export { z } from "zod";
export { version } from "../package.json";

// Commands, keys, modes, hooks and settings
export { arg } from "./args";

// The user's code
export { saveSetting, unsaveSetting } from "./cli/auto-config";
export { systemInformation } from "./cli/system-information";
export { configFiles, isConfigWhole, loadConfig } from "./cli/config-files";
export { type EvalScope, evaluateCode, loadFile, unloadFile, updatingBuffers } from "./cli/user-code";

// Web buffers, schemes and internal pages
export { addDocumentScript, answered, changeSessions } from "./chromium/sessions";
export { type Browser, type CDPSession, type Protocol, shellOrigin } from "./chromium/browser";
export { Frame, type PageDocument } from "./chromium/frame";
export { background, detached, holdKeys } from "./core/activity";
export type { Advice } from "./core/advice";
export { type ArgInfo, type ArgSchemas, argInfo, defineArg } from "./core/arg";
// Prompts
export { bufferSource, choose, confirm, promptForNumber, promptForString, promptOne } from "./core/ask";
// Buffers, panes and windows
export type { Buffer, BufferKind, Notice } from "./core/buffer";
export {
  bufferTree,
  deleteBuffer,
  findBuffer,
  listBuffers,
  markRecent,
  recentBuffers,
  spareBuffer,
} from "./core/buffers";
export {
  type Args,
  advise,
  type Command,
  type CommandSpec,
  currentInvocation,
  defineCommand,
  findMethod,
  type Invocation,
  listAdvice,
  listCommands,
  type Method,
  type RunOptions,
  run,
  runForUser,
  runWith,
  unadvise,
} from "./core/command";
export { commandSource } from "./core/command-source";
export { defineMode } from "./core/define-mode";
export { Cancelled, describeError, errorMessage, type SourceLocation, stackLocations, UserError } from "./core/errors";
export { exit, isExiting, quit } from "./core/exit";
export { type Combination, Hook } from "./core/hook";
export { hooks } from "./core/hooks";
export { pendingInput, press, readKey, setCount } from "./core/input";
export { isFieldKey, type Key, keyParts, keysFor, parseKeys, typedText } from "./core/key";
export { type Binding, type Bindings, bindingName, Keymap } from "./core/keymap";
export { defineKeys, defineKeyscheme, type KeyTable, keymapOf, keyschemes } from "./core/keyscheme";
export type { Motion } from "./core/line";
export { activeBindings, activeKeymaps, type BoundKey, keysByCommand, type Lookup, lookupKey } from "./core/lookup";
export { Matcher } from "./core/match";
export { echo, flash, listMessages, type Message, onMessage, reportError, warn } from "./core/message";
export { adviseMode, type Mode, type ModeSpec, modes } from "./core/mode";
export { own, type Undo } from "./core/owner";
export { type Layout, Pane, type Side, type Split, Workspace } from "./core/pane";
export { currentPrompt, type Prompt, type PromptOptions, prompt } from "./core/prompt";
export { redraw } from "./core/redraw";
export { Registry } from "./core/registry";
export {
  configure,
  defineSetting,
  type SettingName,
  type Settings,
  type SettingValues,
  resolveSetting,
  setting,
  settingOrigins,
  settingSource,
  settings,
} from "./core/settings";
export type { Action, Column, Source, SourceState } from "./core/source";
export { coalesced, endsWithin, ignore, valueWithin } from "./core/time";
export {
  createWindow,
  currentBuffer,
  currentPane,
  currentWindow,
  deletePane,
  deleteWindow,
  focusPane,
  focusWindow,
  inputBuffer,
  layoutChanged,
  listWindows,
  locatePane,
  neighbourPane,
  panesOf,
  resizePane,
  showBuffer,
  splitPane,
  type Window,
} from "./core/window";
export { pageWorld } from "./page/protocol";
// The window
export { moduleUrl as shellModuleUrl } from "./shell/bundle";
export { chromium, isVisible } from "./shell/chromium";
export { readClipboard, writeClipboard } from "./shell/clipboard";
export { listShells, openShellOf, routeChromium, shellOf } from "./shell/display";
export type { Remote } from "./shell/messages";
export { defineShellModule, onShellMessage } from "./shell/module";
export { type Theme, themeCss } from "./shell/theme";
export { defineKeyMenu } from "./shell/views/key-menu";
export { type Call, html, Keys, type Markup, onClick } from "./shell/views/parts";
export { promptLines, suggestionLines } from "./shell/views/prompt";
export { defineStatusSection } from "./shell/views/status";
export { type ShellWindow, shellHooks } from "./shell/window";
// Storage
export { defineTables } from "./store/database";
export { abbreviatePath, cachePath, configPath, dataPath, expandPath, keelRoot } from "./store/paths";
export { decodeText } from "./store/decode";
export { checkReadable, readFileBytes, readFileStart, readFileText, storedLimit, systemCause } from "./store/read";
export { type ProfileFile, profileFile } from "./store/file";
export { currentProfile, defineProfile, type Profile, profilePath, profiles, useProfile } from "./store/profile";
export { temporaryPath } from "./store/temporary";
export { type Fields, type RecordFile, recordFile } from "./store/records";
export { writeFileSafely } from "./store/write";
// Text buffers
export {
  createTextBuffer,
  currentTextBuffer,
  defineFace,
  defineViewModule,
  isTextBuffer,
  onViewMessage,
} from "./text/api";
export { type Attachment, attachBuffer } from "./text/attach";
export type { Content, TextBuffer, TextBufferOptions } from "./text/buffer";
export { type ButtonOptions, textButton } from "./text/buttons";
export { currentDirectory, isDirectory, promptForFile } from "./text/file-prompt";
export { textHooks } from "./text/hooks";
export type { Point } from "./text/point";
export { promptAtPoint, promptForBuffer, promptForCommand, promptForDirectory, promptForInteger } from "./text/prompts";
export type { Span, TextProperties } from "./text/properties";
export type { Region } from "./text/region";
export {
  bufferOfFrame,
  createWebBuffer,
  currentWebBuffer,
  isWebBuffer,
  type WebBuffer,
  type WebBufferOptions,
} from "./web/buffer";
export { type Navigation, webHooks } from "./web/hooks";
export { type OpenOptions, openUrl } from "./web/open";
export {
  CommandButton,
  definePage,
  openPage,
  openPanel,
  type Page,
  type PageContext,
  type PageEnv,
  pageHref,
  pageOf,
  pages,
  pageUrl,
  UrlLink,
} from "./web/page";
export { Button, type ButtonHandler, clickButton } from "./web/page-button";
export { definePageCommand } from "./web/page-command";
export { definePageModule, onPageMessage } from "./web/page-module";
export { type Interceptor, interceptRequests, type WebRequest } from "./web/requests";
export {
  defineScheme,
  fromFrameUrl,
  isExternalUrl,
  linkTarget,
  type Scheme,
  type SchemeContext,
  schemeOf,
  schemes,
  toFrameUrl,
} from "./web/scheme";
export { largestResponse } from "./web/scheme-response";
export { whileBlocked } from "./web/watchdog";
export { typeInPage } from "./web/typing";

// The features import this file, so they come after all that they use.
export * from "./features/index";
