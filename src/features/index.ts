// biome-ignore-all assist/source/organizeImports: the order is the order of loading
// The built-in features. What a feature's index exports is public API. While it loads, a feature can use the exports
// of those above it; and where two add default modes, the later one's take precedence.

import "../../schemes/keys/index";
import "../../schemes/url/app";
import "../../schemes/url/bleep";
import "../../schemes/url/file";
import "../../schemes/url/view-source";

export * from "./base/index";
export * from "./prompt/index";
export * from "./buffers/index";
export * from "./windows/index";
export * from "./status/index";
export * from "./requests/index";
export * from "./navigation/index";
export * from "./session/index";
export * from "./history/index";
export * from "./clipboard/index";
export * from "./dialogs/index";
export * from "./permissions/index";
export * from "./certificates/index";
export * from "./external/index";
export * from "./page-tools/index";
export * from "./passwords/index";
export * from "./spelling/index";
export * from "./hints/index";
export * from "./files/index";
export * from "./bookmarks/index";
export * from "./annotations/index";
export * from "./search/index";
export * from "./headings/index";
export * from "./fields/index";
export * from "./visual/index";
export * from "./modes/index";
export * from "./rules/index";
export * from "./content/index";
export * from "./proxy/index";
export * from "./blocker/index";
export * from "./user-scripts/index";
export * from "./process/index";
export * from "./autofill/index";
export * from "./macros/index";
export * from "./editor/index";
export * from "./project/index";
export * from "./config/index";
export * from "./context-menu/index";
export * from "./downloads/index";
export * from "./help/index";
export * from "./legit/index";
export * from "./repl/index";
export * from "./automation/index";
export * from "./containers/index";
export * from "./packages/index";
export * from "./field-buffer/index";
export * from "./live-preview/index";
export * from "./console/index";
export * from "./clipping/index";
