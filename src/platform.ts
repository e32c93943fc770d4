// `keel/core`: all that a built-in feature may use of the layers below it.

import "./web/wiring";
import "./user-code/settings";

export { z } from "zod";
export { version } from "../package.json";
export { type Browser, type CDPSession, evaluate, type Protocol, shellOrigin } from "./chromium/browser";
export { bundle, moduleUrl as shellModuleUrl } from "./chromium/bundle";
export {
  addBinding,
  callWithNodes,
  clickMouse,
  fromDocument,
  moveMouse,
  startsLoad,
  targetInfo,
} from "./chromium/calls";
export { locateChromium } from "./chromium/find";
export { Frame, lastWordsMark, type PageDocument } from "./chromium/frame";
export type { Remote } from "./chromium/messages";
export { addDocumentScript, answered, changeSessions } from "./chromium/sessions";
export { background, detached, holdKeys } from "./core/activity";
export type { Advice } from "./core/advice";
export { type ArgInfo, type ArgSchemas, argInfo, defineArg } from "./core/arg";
export { bufferSource, choose, confirm, promptForNumber, promptForString, promptOne } from "./core/ask";
export type { Buffer, BufferKind, Notice } from "./core/buffer";
export { bufferTree, findBuffer, listBuffers, markRecent, recentBuffers } from "./core/buffers";
export {
  type Args,
  advise,
  type Command,
  type CommandSpec,
  defineCommand,
  findMethod,
  listAdvice,
  listCommands,
  type Method,
  run,
  runForUser,
  runWith,
  unadvise,
} from "./core/command";
export { commandSource } from "./core/command-source";
export { defineMode } from "./core/define-mode";
export { deleteBuffer } from "./core/delete-buffer";
export { Cancelled, describeError, errorMessage, type SourceLocation, stackLocations, UserError } from "./core/errors";
export { exit, isExiting, quit } from "./core/exit";
export { type Combination, Hook } from "./core/hook";
export { hooks } from "./core/hooks";
export { pendingInput, press, readKey, setCount } from "./core/input";
export { currentInvocation, type Invocation, outsideCommands, type RunOptions } from "./core/invocation";
export { isFieldKey, type Key, keyParts, keysFor, parseKeys, typedText } from "./core/key";
export { type Binding, type Bindings, bindingName, endBuiltInKeys, Keymap } from "./core/keymap";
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
  type FeatureSettings,
  resolveSetting,
  type SettingName,
  type Settings,
  type SettingValues,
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
  spareBuffer,
  splitPane,
  type Window,
} from "./core/window";
export { pageWorld } from "./page/protocol";
export { chromium, deleteLockedCookies, isVisible } from "./shell/chromium";
export { readClipboard, writeClipboard } from "./shell/clipboard";
export { listShells, openShellOf, routeChromium, shellOf } from "./shell/display";
export { defineShellModule, onShellMessage } from "./shell/module";
export { type Theme, themeCss } from "./shell/theme";
export { defineKeyMenu } from "./shell/views/key-menu";
export { type Call, html, Keys, type Markup, onClick } from "./shell/views/parts";
export { promptLines, suggestionLines } from "./shell/views/prompt";
export { defineStatusSection } from "./shell/views/status";
export { type ShellWindow, shellHooks } from "./shell/window";
export { defineTables } from "./store/database";
export { decodeText } from "./store/decode";
export { type ProfileFile, profileFile } from "./store/file";
export { abbreviatePath, cachePath, configPath, dataPath, expandPath, isInside, keelRoot } from "./store/paths";
export { currentProfile, defineProfile, type Profile, profilePath, profiles, useProfile } from "./store/profile";
export {
  desktopFolder,
  launchProgram,
  type Running,
  runProgram,
  runProgramSync,
  shellCommand,
  startProgram,
  whichProgram,
} from "./store/program";
export { checkReadable, readFileBytes, readFileStart, readFileText, storedLimit, systemCause } from "./store/read";
export { type Fields, type RecordFile, recordFile } from "./store/records";
export { temporaryPath } from "./store/temporary";
export { writeFileSafely } from "./store/write";
export { currentTextBuffer, defineFace, defineViewModule, isTextBuffer, onViewMessage } from "./text/api";
export { arg } from "./text/args";
export { type Attachment, attachBuffer } from "./text/attach";
export type { Content, TextBuffer, TextBufferOptions } from "./text/buffer";
export { type ButtonOptions, textButton } from "./text/buttons";
export { createTextBuffer } from "./text/create";
export { currentDirectory, isDirectory, promptForFile } from "./text/file-prompt";
export { textHooks } from "./text/hooks";
export type { Point } from "./text/point";
export { promptAtPoint, promptForBuffer, promptForCommand, promptForDirectory, promptForInteger } from "./text/prompts";
export type { Span, TextProperties } from "./text/properties";
export type { Region } from "./text/region";
export { saveSetting, unsaveSetting } from "./user-code/auto-config";
export { configFiles, isConfigWhole, loadConfig } from "./user-code/config-files";
export { type EvalScope, evaluateCode, loadFile, unloadFile, updatingBuffers, userModule } from "./user-code/load";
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
export { typeInPage } from "./web/typing";
export { whileBlocked } from "./web/watchdog";
