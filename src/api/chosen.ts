// biome-ignore-all assist/source/organizeImports: the comments are the headings of the reference
// The names that configs and scripts should use. A name is public only by being listed here, and needs a doc comment.

// Basics
export { version, z, UserError, Cancelled, own, background, holdKeys, quit, exit, type Undo } from "keel/core";

// Commands
export { defineCommand, arg, run, listCommands, advise } from "keel/core";

// Keys
export { defineKeys, defineKeyscheme, Keymap, press } from "keel/core";

// Settings, modes and hooks
export {
  configure,
  setting,
  defineSetting,
  defineMode,
  adviseMode,
  modes,
  Hook,
  hooks,
  type Settings,
} from "keel/core";
export { defineProcessMode } from "../features/browser/repeating/index";

// Messages and prompts
export {
  echo,
  warn,
  prompt,
  choose,
  confirm,
  promptForString,
  promptForNumber,
  promptForFile,
  promptAtPoint,
  currentPrompt,
  type Source,
} from "keel/core";
export { promptHistory } from "../features/workbench/prompt/index";
export { defineEverythingSource } from "../features/together/find-anything/index";

// Buffers and panes
export {
  currentBuffer,
  listBuffers,
  findBuffer,
  showBuffer,
  deleteBuffer,
  splitPane,
  currentWindow,
  type Buffer,
} from "keel/core";
export { defineBufferState, saveSession } from "../features/workbench/session/index";
export { clipboardRing } from "../features/workbench/clipboard/index";

// Web pages
export { openUrl, createWebBuffer, currentWebBuffer, webHooks, interceptRequests, type WebBuffer } from "keel/core";
export { requestHook, defineUrlDispatcher } from "../features/privacy/url-dispatch/index";
export { defineUrlSource } from "../features/browser/navigation/index";
export { defineAutoRule } from "../features/privacy/rules/index";
export { askForPage } from "../features/browser/dialogs/index";
export { defineContextMenuEntry } from "../features/workbench/context-menu/index";
export { downloadHooks } from "../features/browser/downloads/index";
export { pickLinks } from "../features/browser/hints/index";

// History and bookmarks
export { searchHistory, historyHooks } from "../features/browser/history/index";
export { listBookmarks, addBookmarks } from "../features/browser/bookmarks/index";
export { listAnnotations } from "../features/browser/annotations/index";

// Working a page
export {
  documentModel,
  selectElements,
  waitForElement,
  waitUntilGone,
  waitForLoad,
  clickElement,
  focusElement,
  typeInto,
  typeText,
  pressInPage,
  checkElement,
  selectOption,
  saveScreenshot,
  savePdf,
} from "../features/scripting/automation/index";
export { withAnswers, withLoad, typePassword } from "../features/scripting/recorder/index";

// Text
export {
  createTextBuffer,
  currentTextBuffer,
  textHooks,
  defineFace,
  textButton,
  attachBuffer,
  type TextBuffer,
} from "keel/core";
export { visitFile, saveBuffer } from "../features/workbench/files/index";
export { defineLanguage, completionSources } from "../features/editor/editing/index";
export { defineSnippet, defineSnippetVariable, insertSnippet } from "../features/editor/snippets/index";

// Projects
export { projectRoot, findProgram } from "../features/project/project/index";
export { findRepository, defineVcsDetector } from "../features/vcs/legit/index";
export { openPeek } from "../features/project/peek/index";

// Internal pages and schemes
export { definePage, definePageCommand, openPage, openPanel, Button, CommandButton, defineScheme } from "keel/core";
export { defineCellType } from "../features/scripting/repl/index";

// Appearance
export { defineStatusSection, onClick, themeCss, type Theme } from "keel/core";

// Code that runs in Chromium
export {
  definePageModule,
  onPageMessage,
  defineShellModule,
  onShellMessage,
  shellOf,
  defineViewModule,
  onViewMessage,
} from "keel/core";

// Files, profiles and packages
export { configPath, dataPath, profileFile, defineProfile, useProfile } from "keel/core";
export { usePackage } from "../features/scripting/packages/index";
