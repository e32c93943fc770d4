import { currentWebBuffer, defineCommand } from "keel";
import "./scroll";
import "./set-url";
import "./zoom";

defineCommand({
  name: "stop-loading",
  doc: "Stop loading this page.",
  mode: "document-mode",
  run: () => currentWebBuffer().stop(),
});
