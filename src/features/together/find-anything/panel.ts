// The pane that shows the highlighted row.

import { createTextBuffer, deleteBuffer, errorMessage, type Pane, splitPane, type TextBuffer } from "keel/core";
import { detectLanguage } from "../../editor/editing/index";
import type { EverythingPreview } from "./kinds";

/** A row that is only passed, or accepted at once, costs nothing. */
const restMs = 60;

export class PreviewPanel {
  #buffer: TextBuffer | undefined;
  #turn = 0;

  constructor(private readonly beside: Pane) {}

  async show(read: () => EverythingPreview | Promise<EverythingPreview>): Promise<void> {
    const turn = ++this.#turn;
    await Bun.sleep(restMs);
    if (turn !== this.#turn) return;
    const failed = (error: unknown): EverythingPreview => ({
      name: "preview",
      content: errorMessage(error),
      prose: true,
    });
    let preview: EverythingPreview | undefined = await Promise.try(read).catch(failed);
    while (preview && turn === this.#turn) {
      await this.#fill(preview);
      preview = await preview.later?.catch(failed);
    }
  }

  async #fill({ name, content, prose = false }: EverythingPreview): Promise<void> {
    const buffer = this.#buffer ?? this.#open();
    buffer.name = name;
    buffer.setContent(content);
    buffer.configure({ lineWrapping: prose, lineNumbers: false });
    const language = prose ? undefined : detectLanguage(buffer);
    buffer.name = "preview";
    await buffer.enableMode(language?.name ?? "text-mode");
  }

  async close(): Promise<void> {
    this.#turn++;
    if (this.#buffer) await deleteBuffer(this.#buffer, { force: true });
  }

  #open(): TextBuffer {
    this.#buffer = createTextBuffer({ name: "preview", readOnly: true, temporary: true });
    splitPane("right", { buffer: this.#buffer, pane: this.beside, panel: true, share: 0.45 });
    return this.#buffer;
  }
}
