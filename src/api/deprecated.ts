// biome-ignore-all assist/source/organizeImports: each comment belongs to the line below it
// Names that a release exported, and that are no longer the ones to use. They keep working, and none is ever added.

/** @deprecated Import it from "keel/core". */
export {
  abbreviatePath,
  type Action,
  activeBindings,
  activeKeymaps,
  addDocumentScript,
  type Advice,
  answered,
  argInfo,
  type ArgInfo,
  type Args,
  type ArgSchemas,
  type Attachment,
  type Binding,
  bindingName,
  type Bindings,
  type BoundKey,
  type Browser,
  type BufferKind,
  bufferOfFrame,
  bufferSource,
  bufferTree,
  type ButtonHandler,
  type ButtonOptions,
  cachePath,
  type Call,
  type CDPSession,
  changeSessions,
  chromium,
  clickButton,
  coalesced,
  type Column,
  type Combination,
  type Command,
  commandSource,
  type CommandSpec,
  configFiles,
  type Content,
  createWindow,
  currentDirectory,
  currentInvocation,
  currentPane,
  currentProfile,
  decodeText,
  defineArg,
  defineKeyMenu,
  defineTables,
  deletePane,
  deleteWindow,
  describeError,
  detached,
  endsWithin,
  errorMessage,
  type EvalScope,
  evaluateCode,
  expandPath,
  type Fields,
  findMethod,
  flash,
  focusPane,
  focusWindow,
  Frame,
  fromFrameUrl,
  html,
  ignore,
  inputBuffer,
  type Interceptor,
  type Invocation,
  isConfigWhole,
  isDirectory,
  isExiting,
  isExternalUrl,
  isFieldKey,
  isInside,
  isTextBuffer,
  isVisible,
  isWebBuffer,
  keelRoot,
  type Key,
  keymapOf,
  keyParts,
  Keys,
  keysByCommand,
  keyschemes,
  keysFor,
  type KeyTable,
  largestResponse,
  type Layout,
  layoutChanged,
  linkTarget,
  listAdvice,
  listMessages,
  listShells,
  listWindows,
  loadConfig,
  loadFile,
  locatePane,
  type Lookup,
  lookupKey,
  markRecent,
  type Markup,
  Matcher,
  type Message,
  type Method,
  type Mode,
  type ModeSpec,
  type Motion,
  type Navigation,
  neighbourPane,
  type Notice,
  onMessage,
  type OpenOptions,
  openShellOf,
  type Page,
  type PageContext,
  type PageDocument,
  type PageEnv,
  pageHref,
  pageOf,
  pages,
  pageUrl,
  pageWorld,
  Pane,
  panesOf,
  parseKeys,
  pendingInput,
  type Point,
  type Profile,
  type ProfileFile,
  profilePath,
  profiles,
  type Prompt,
  promptForBuffer,
  promptForCommand,
  promptForDirectory,
  promptForInteger,
  promptLines,
  promptOne,
  type PromptOptions,
  type Protocol,
  readClipboard,
  readKey,
  recentBuffers,
  recordFile,
  type RecordFile,
  redraw,
  type Region,
  Registry,
  type Remote,
  reportError,
  resizePane,
  resolveSetting,
  routeChromium,
  runForUser,
  type RunOptions,
  runWith,
  saveSetting,
  type Scheme,
  type SchemeContext,
  schemeOf,
  schemes,
  setCount,
  type SettingName,
  settingOrigins,
  settings,
  settingSource,
  type SettingValues,
  shellHooks,
  shellModuleUrl,
  shellOf,
  shellOrigin,
  type ShellWindow,
  type Side,
  type SourceLocation,
  type SourceState,
  type Span,
  spareBuffer,
  type Split,
  stackLocations,
  suggestionLines,
  temporaryPath,
  type TextBufferOptions,
  type TextProperties,
  toFrameUrl,
  typedText,
  typeInPage,
  unadvise,
  unloadFile,
  unsaveSetting,
  updatingBuffers,
  UrlLink,
  valueWithin,
  type WebBufferOptions,
  type WebRequest,
  whileBlocked,
  type Window,
  Workspace,
  writeClipboard,
  writeFileSafely,
} from "keel/core";
/** @deprecated Use `ReturnType<typeof promptHistory>`. */
export type { PromptHistory } from "../features/workbench/prompt/index";
/** @deprecated Use `Parameters<typeof defineUrlDispatcher>[0]`. */
export type { UrlDispatcher } from "../features/privacy/url-dispatch/index";
/** @deprecated Give the text to the command `set-url` or `set-url-new-buffer`, or a URL to `openUrl`. */
export { type Guess, guessUrls, toUrl, searchWith, openUrls } from "../features/browser/navigation/index";
/** @deprecated Use `setting("searchEngines")`, and its type. */
export { type SearchEngine, listSearchEngines } from "../features/browser/navigation/index";
/** @deprecated Run a scrolling command, such as `scroll-down`. */
export { scrollPage } from "../features/browser/navigation/index";
/** @deprecated Use `Parameters<typeof defineUrlSource>[0]`. */
export type { UrlSource } from "../features/browser/navigation/index";
/** @deprecated Use `Parameters<typeof defineBufferState>[0]`. */
export type { BufferState } from "../features/workbench/session/index";
/** @deprecated Run the command `delete-history-entry`. */
export { forgetClosedBuffers } from "../features/workbench/session/index";
/** @deprecated Keel saves the session by itself, with what `defineBufferState` gives. */
export { saveSession } from "../features/workbench/session/index";
/** @deprecated Use `searchHistory`, and the type that it returns. */
export { historySource, type HistoryEntry } from "../features/browser/history/index";
/** @deprecated Run the command `copy-password`. */
export { markSecret } from "../features/workbench/clipboard/index";
/** @deprecated Use `new URL(url).host`. */
export { siteOf } from "../features/browser/dialogs/index";
/** @deprecated Run the command `open-file-externally`. */
export { openExternally } from "../features/browser/external-programs/index";
/** @deprecated Use `pickLinks`, or run or advise the command `follow-hint`. */
export { type Hint, hintHooks, pickHints } from "../features/browser/hints/index";
/** @deprecated Advise the command `find-file`. */
export { fileHooks } from "../features/workbench/files/index";
/** @deprecated Use `visitFile`, or look in `listBuffers()` for the `file`. */
export { findFileBuffer } from "../features/workbench/files/index";
/** @deprecated Keel follows the files on disk by itself; `directory-mode-rename-files` renames. */
export { followRename, reloadChangedFiles } from "../features/workbench/files/index";
/** @deprecated Run the command `save-some-buffers`. */
export { offerToSave } from "../features/workbench/files/index";
/** @deprecated Use `promptForString`. */
export { promptForEncoding } from "../features/workbench/files/index";
/** @deprecated Use `listBookmarks`, and the type that it returns. */
export { type Bookmark, bookmarkSource, searchBookmarks } from "../features/browser/bookmarks/index";
/** @deprecated Use `promptForString` or `arg.string`. */
export { promptForTags, tagsArg } from "../features/browser/bookmarks/index";
/** @deprecated Use `listAnnotations`, and the type that it returns. */
export { type Annotation, annotationSource } from "../features/browser/annotations/index";
/** @deprecated Run the command `toggle-modes`, or use a buffer's `enableMode` and `disableMode`. */
export { modeChecklistArg, changeModes } from "../features/workbench/mode-picker/index";
/** @deprecated Use `defineAutoRule`, and the type of its argument. */
export { type AutoRule, type UrlCondition, urlMatcher, ruledContainers } from "../features/privacy/rules/index";
/** @deprecated Call the function that `defineAutoRule` returns. */
export { undefineAutoRule } from "../features/privacy/rules/index";
/** @deprecated Use `Settings["userScripts"][number]`. */
export type { UserScriptSource } from "../features/privacy/user-scripts/index";
/** @deprecated Use `Parameters<typeof defineProcessMode>[0]`. */
export type { Process } from "../features/browser/repeating/index";
/** @deprecated Use `Settings["autofills"][number]`. */
export type { Autofill } from "../features/browser/autofill/index";
/** @deprecated Add a handler to `completionSources`; the command `complete-symbol` opens the list. */
export { type Completion, type Completions, offerCompletions } from "../features/editor/editing/index";
/** @deprecated Use a text buffer's `majorMode`, and `defineLanguage`. */
export { type Language, detectLanguage, languageOf } from "../features/editor/editing/index";
/** @deprecated Run the command `query-replace`. */
export { queryReplace } from "../features/editor/editing/index";
/** @deprecated Run the command `project-find-file` or `project-grep`. */
export { projectFileSource, listFiles, ripgrepCommand } from "../features/project/project/index";
/** @deprecated Use `findProgram`, which follows the project's trust. */
export { isTrustedProject, projectHooks, requireTrust } from "../features/project/project/index";
/** @deprecated Use `openPeek`, and the types of its argument and result. */
export { type Peek, type PeekOptions, type PeekRow, type Place, visitPlace } from "../features/project/peek/index";
/** @deprecated Use the `formatter` setting and the command `format-current-buffer`. */
export { type Formatter, formatHooks, formatBuffer } from "../features/project/format/index";
/** @deprecated Use `Settings["languageServer"]`. */
export type { LanguageServer } from "../features/project/lsp/index";
/** @deprecated Run the command `find-anything` with `@`. */
export { type CodeSymbol, bufferSymbolSource, projectSymbolSource } from "../features/project/lsp/index";
/** @deprecated Use `Parameters<typeof defineContextMenuEntry>[0]`. */
export type { ContextMenuEntry, ContextMenuTarget } from "../features/workbench/context-menu/index";
/** @deprecated Let a handler of `downloadHooks` infer it. */
export type { Download } from "../features/browser/downloads/index";
/** @deprecated Use the type that `findRepository` resolves to. */
export type { Repository } from "../features/vcs/legit/index";
/** @deprecated Use `Parameters<typeof defineCellType>[0]`. */
export type { Cell, CellType } from "../features/scripting/repl/index";
/** @deprecated Use `Parameters<typeof clickElement>`. */
export type { AutomationOptions, ElementTarget } from "../features/scripting/automation/index";
/** @deprecated Use `Parameters<typeof withAnswers>`. */
export type { RecordedAnswer } from "../features/scripting/recorder/index";
/** @deprecated Use `Parameters<typeof defineEverythingSource>[0]`. */
export type { EverythingPreview, EverythingSource } from "../features/together/find-anything/index";
/** @deprecated Run the command `find-anything` with `?`. */
export { recalledText } from "../features/together/find-anything/index";
/** @deprecated Run the command `package-list`. */
export { type PackageInfo, listPackages } from "../features/scripting/packages/index";
/** @deprecated Use `Parameters<typeof usePackage>[0]`. */
export type { PackageSpec } from "../features/scripting/packages/index";
/** @deprecated Run the command `show-system-information`. */
export { systemInformation } from "../features/workbench/help/index";
