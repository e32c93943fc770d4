import { defineViewModule } from "keel/core";
import type { Editor } from "./editor";
import type { ViDisplay, ViLayout } from "./protocol";

export const display = defineViewModule<ViDisplay, ViLayout>(new URL("./display.client.ts", import.meta.url));

export function showState(ed: Editor): void {
  display.enable(ed.buffer, () => {
    const { relativenumber = false, list = false, scrolloff = 0 } = ed.buffer.setting("viOptions");
    const cursor = ed.visual && ed.lines.offset(ed.cursor);
    return { cursor, relativeNumbers: relativenumber, showsBlanks: list, margin: scrolloff };
  });
}
