import type { PageApi } from "keel/page";
import { squeeze } from "keel/page";
import { difference } from "./difference";
import type { LinkedFields } from "./protocol";
import { plainCaret, plainText, selectPlain } from "./rich-text.page";

const hasValue = (field: Element): field is HTMLInputElement => field.matches("input, textarea");
const textOf = (field: HTMLElement): string => (hasValue(field) ? field.value : plainText(field).text);
/** Email and number inputs can be selected only as a whole. */
const isOpaque = (field: HTMLElement): boolean => hasValue(field) && field.selectionStart === null;

function select(field: HTMLElement, from: number, to: number): void {
  if (!hasValue(field)) selectPlain(field, from, to);
  else if (isOpaque(field)) field.select();
  else field.setSelectionRange(from, to);
  // An editor with a model of its own must hear of the selection before the edit, and Chromium tells it a task later.
  document.dispatchEvent(new Event("selectionchange"));
}

/** `execCommand` is heard by frameworks and can be undone, but lacks the event by which rich editors take an edit over. */
function perform(field: HTMLElement, command: string, inputType: string, data: string | null = null): void {
  const selection = hasValue(field) ? null : getSelection();
  const targetRanges = selection?.rangeCount ? [new StaticRange(selection.getRangeAt(0))] : [];
  const init = { inputType, data, targetRanges, bubbles: true, cancelable: true, composed: true };
  if (field.dispatchEvent(new InputEvent("beforeinput", init))) document.execCommand(command, false, data ?? "");
}

/** Such editors draw an edit in a task of their own. Unlike a timer, a message is not slowed in a hidden page. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

async function edit(field: HTMLElement, text: string): Promise<void> {
  const { from, to, insert } = difference(isOpaque(field) ? "" : textOf(field), text);
  select(field, from, to);
  const lines = hasValue(field) ? [insert] : insert.split("\n");
  if (!insert) perform(field, "delete", "deleteContentBackward");
  for (const [index, line] of lines.entries()) {
    if (index > 0) perform(field, "insertParagraph", "insertParagraph");
    if (line) perform(field, "insertText", "insertText", line);
    await nextTask();
  }
}

function labelOf(field: HTMLElement): string {
  const named = ["aria-label", "placeholder", "name", "id"].map((name) => field.getAttribute(name));
  return squeeze([hasValue(field) ? field.labels?.[0]?.textContent : "", ...named].find(Boolean), 40);
}

export default function linkedFields(page: PageApi): LinkedFields {
  const linked = new Map<number, HTMLElement>();
  let lastId = 0;
  let writing = 0;
  const takesText = (field: Element | null | undefined): field is HTMLElement =>
    !!field?.isConnected &&
    page.isEditable(field) &&
    field.matches(":read-write:not([type^=date i], [type=time i], [type=month i], [type=week i])");
  const focus = (field: HTMLElement): boolean => {
    if (page.activeElement() !== field) field.focus({ preventScroll: true });
    return page.activeElement() === field;
  };

  // A rich editor may cancel `beforeinput`, and then there is no `input`.
  for (const type of ["input", "beforeinput", "keyup"]) {
    const report = async (event: Event): Promise<void> => {
      const found = event.isTrusted && !writing && [...linked].find(([, field]) => field === page.activeElement());
      if (!found) return;
      const [id, field] = found;
      await nextTask();
      // A field that the page empties, as it does once a message is sent, does not take the buffer's text with it.
      if (textOf(field)) page.send("keel:linked-field-edited", { id, text: textOf(field) });
    };
    addEventListener(type, report, true);
  }

  return {
    link() {
      const field = page.activeElement();
      if (!takesText(field)) return undefined;
      if (field.matches("[type=password i]")) return "password";
      const id = [...linked].find(([, other]) => other === field)?.[0] ?? ++lastId;
      const text = textOf(field);
      const caret = hasValue(field) ? (field.selectionEnd ?? text.length) : plainCaret(field);
      linked.set(id, field);
      return { id, text, caret, label: labelOf(field) };
    },
    async write(id, given) {
      const field = linked.get(id);
      if (!field?.isConnected) return "gone";
      // A newline typed into a one-line input would submit its form.
      const line = field.localName === "input" ? given.replace(/\n+$/, "").replaceAll("\n", " ") : given;
      const text = hasValue(field) ? line : line.replaceAll("\u00a0", " ");
      if (textOf(field) === text) return "written";
      if (!takesText(field) || !focus(field)) return "altered";
      writing++;
      await edit(field, text).finally(() => writing--);
      return textOf(field) === text ? "written" : "altered";
    },
    unlink(id, caret) {
      const field = linked.get(id);
      linked.delete(id);
      if (takesText(field) && focus(field) && !isOpaque(field)) select(field, caret, caret);
    },
  };
}
