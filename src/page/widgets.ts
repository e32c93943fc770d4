// Fields, editors and other elements that take keys, and get the first look at them once the user has entered them.

import { type Key, keyParts } from "../core/key";
import { outwards } from "./dom";
import { keyOf } from "./dom-key";

const typedInputs = /^(text|search|url|email|password|tel|number|date|time|month|week|datetime-local)$/;
const roles = `application combobox grid listbox menu menubar radiogroup scrollbar searchbox slider spinbutton tablist
  textbox toolbar tree treegrid`;
const composites = roles.replace(/\w+/g, "[role=$&]").replace(/\s+/g, ",");
/** Those that the arrow keys, Home and End work by themselves. */
const steered = "input:is([type=range], [type=radio]), video, audio";
/** Those that a page lets the user reach with Tab, and that are more than a thing to press. */
const scripted = "canvas, [tabindex]:not([tabindex^='-'], a, button, input, [role=button], [role=link])";
const caretKeys = /^(keypad)?(left|right|up|down|home|end|pageup|pagedown)$/;

export function isEditable(element: Element | null): boolean {
  if (element instanceof HTMLInputElement) return typedInputs.test(element.type);
  if (element instanceof HTMLTextAreaElement || element instanceof HTMLSelectElement) return true;
  // An editor that draws its own text, as Monaco does, has an edit context.
  return element instanceof HTMLElement && (element.isContentEditable || !!Reflect.get(element, "editContext"));
}

/** Whether the focus is somewhere in the element's closed shadow root, which may be a field. */
function isOpaque(element: Element | null): boolean {
  return !!element?.localName.includes("-") && !element.shadowRoot && !element.hasAttribute("tabindex");
}

export function takesKeys(element: Element | null): boolean {
  if (isEditable(element) || isOpaque(element)) return true;
  if (!element || element === document.body) return false;
  return element.matches(`${steered}, ${scripted}`) || outwards(element).some((box) => box.matches(composites));
}

/** Whether Chromium does something of its own with a key in an element. */
function hasNativeUse(element: Element | null, { name, physical = name }: Key): boolean {
  const { control, meta, super: hyper, base } = keyParts(physical);
  if (hyper || (control && meta)) return false;
  if (element instanceof HTMLSelectElement && /^(M-(up|down)|f4)$/.test(name)) return true;
  if (meta) return false;
  if (!isEditable(element) && !isOpaque(element))
    return !control && caretKeys.test(base) && !!element?.matches(steered);
  if (caretKeys.test(base)) return !control || !base.includes("page");
  const isRich =
    element instanceof HTMLElement && element.isContentEditable && element.contentEditable !== "plaintext-only";
  return control && (/^(y|backspace|delete|insert)$/.test(base) || (isRich && /^[biu]$/.test(base)));
}

/** Finds out whether the page has a use for the next key that Bun replays. */
export class Offer {
  #event: KeyboardEvent | undefined;
  #isWanted = false;
  #isLeft = false;

  constructor(private readonly element: Element | null) {
    for (const capture of [true, false]) addEventListener("keydown", this, capture);
  }

  handleEvent(event: KeyboardEvent): void {
    const key = event.isTrusted && event.timeStamp === 0 && keyOf(event);
    if (!key) return;
    this.#event = event;
    this.#isWanted = hasNativeUse(this.element, key);
    // After the page's handlers. Escape that Keel acts on must not also close the dialog around the field.
    this.#isLeft = event.eventPhase === Event.BUBBLING_PHASE && !event.defaultPrevented && !this.#isWanted;
    if (this.#isLeft) event.preventDefault();
  }

  /** Whether the page used the key. A listener that kept it from being seen here has used it. */
  end(): boolean {
    for (const capture of [true, false]) removeEventListener("keydown", this, capture);
    return !this.#isLeft && (this.#isWanted || (this.#event?.defaultPrevented ?? true));
  }
}
