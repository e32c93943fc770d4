import type { Attempt, AutomationPage, Box, Locator, SnapshotNode } from "./protocol";

const ids = new WeakMap<Element, number>();
const elements = new Map<number, WeakRef<Element>>();
let lastId = 0;

function idOf(element: Element): number {
  const id = ids.get(element) ?? ++lastId;
  ids.set(element, id);
  elements.set(id, new WeakRef(element));
  return id;
}

function* matches(selector: string, root: Document | ShadowRoot = document): Generator<Element> {
  yield* root.querySelectorAll(selector);
  for (const { shadowRoot } of root.querySelectorAll("*")) if (shadowRoot) yield* matches(selector, shadowRoot);
}

const isVisible = (element: Element): boolean =>
  element.checkVisibility({ visibilityProperty: true }) &&
  [...element.getClientRects()].some(({ width, height }) => width > 0 && height > 0);

/** Of several matches, a person would mean the first that can be seen. */
function locate(locator: Locator): Element | undefined {
  if (typeof locator === "string") return matches(locator).find(isVisible) ?? matches(locator).next().value;
  const element = elements.get(locator)?.deref();
  return element?.isConnected ? element : undefined;
}

function attempt<T>(
  locator: Locator,
  act: (element: Element) => Attempt<T>,
  missing: Attempt<T> = typeof locator === "string" ? { wait: "nothing matches" } : { refusal: "it has left the page" },
): Attempt<T> {
  try {
    const element = locate(locator);
    return element ? act(element) : missing;
  } catch (error) {
    return {
      refusal: error instanceof DOMException && error.name === "SyntaxError" ? "not a CSS selector" : String(error),
    };
  }
}

function isInside(node: Node | null, ancestor: Element): boolean {
  if (!node) return false;
  const parent = node instanceof ShadowRoot ? node.host : ((node as Element).assignedSlot ?? node.parentNode);
  return node === ancestor || isInside(parent, ancestor);
}

function aim(element: Element): Attempt<{ x: number; y: number }> {
  if (element.matches(":disabled")) return { wait: "it is disabled" };
  // A styled checkbox is often hidden, or covered, behind its label.
  const faces = [element, ...((element as HTMLInputElement).labels ?? [])].filter(isVisible);
  for (const face of faces) {
    face.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
    for (const { left, top, right, bottom } of face.getClientRects()) {
      const x = (Math.max(left, 0) + Math.min(right, innerWidth)) / 2;
      const y = (Math.max(top, 0) + Math.min(bottom, innerHeight)) / 2;
      if (isInside((face.getRootNode() as Document).elementFromPoint(x, y), face)) return { done: { x, y } };
    }
  }
  return { wait: faces.length > 0 ? "something covers it" : "it is hidden" };
}

function focus(element: Element): Attempt<null> {
  if (!isVisible(element)) return { wait: "it is hidden" };
  if (element.matches(":disabled")) return { wait: "it is disabled" };
  (element as HTMLElement).focus();
  const { activeElement } = element.getRootNode() as Document;
  const focused = activeElement === element || (element.matches(":read-write") && activeElement?.contains(element));
  return focused ? { done: null } : { refusal: "it does not take focus" };
}

function announce(element: Element): void {
  for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}

function prepareTyping(element: Element, text: string, append: boolean): Attempt<boolean> {
  const picked = element instanceof HTMLInputElement && /^(date|time|month|week|color|range)/.test(element.type);
  const focused = focus(element);
  if (!("done" in focused)) return focused;
  if (picked) {
    element.value = text;
    announce(element);
    return element.value === text.toLowerCase() || element.value === text
      ? { done: false }
      : { refusal: `${text} is not a ${element.type}` };
  }
  if (!element.matches(":read-write")) return { refusal: "it takes no text" };
  if (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement) element.select();
  else getSelection()?.selectAllChildren(element);
  if (append) getSelection()?.modify("move", "forward", "documentboundary");
  return { done: true };
}

function choose(element: Element, wanted: string[]): Attempt<null> {
  if (!(element instanceof HTMLSelectElement)) return { refusal: "it is not a <select>" };
  if (element.matches(":disabled")) return { wait: "it is disabled" };
  if (!element.multiple && wanted.length !== 1) return { refusal: "it takes one option" };
  const options = [...element.options].filter((option) => !option.matches(":disabled"));
  const chosen = wanted.map(
    (name) => options.find(({ value }) => value === name) ?? options.find(({ label }) => label === name),
  );
  if (chosen.includes(undefined)) return { wait: `it has no option ${wanted[chosen.indexOf(undefined)]}` };
  for (const option of element.options) option.selected = chosen.includes(option);
  announce(element);
  return { done: null };
}

function stateOf(element: Element): { value?: string; checked?: boolean; selected?: boolean } | undefined {
  if (element instanceof HTMLOptionElement) return { selected: element.selected };
  if (element instanceof HTMLTextAreaElement) return { value: element.value };
  if (!(element instanceof HTMLInputElement) || element.type === "file") return undefined;
  return /checkbox|radio/.test(element.type) ? { checked: element.checked } : { value: element.value };
}

function listNodes(): SnapshotNode[] {
  const nodes: SnapshotNode[] = [];
  const visit = (node: Node, parent: number): void => {
    if (node instanceof Text) nodes.push({ parent, text: node.data });
    if (!(node instanceof Element)) return;
    const place = nodes.length;
    nodes.push({
      parent,
      id: idOf(node),
      name: node.localName,
      namespace: node.namespaceURI,
      attributes: [...node.attributes].map(({ name, value }) => [name, value]),
      state: stateOf(node),
    });
    for (const child of [...(node.shadowRoot?.childNodes ?? []), ...node.childNodes]) visit(child, place);
  };
  visit(document.documentElement, -1);
  return nodes;
}

export default function automation(): AutomationPage {
  let last = "";
  return {
    snapshot(force) {
      for (const [id, element] of elements) if (!element.deref()) elements.delete(id);
      // A MutationObserver would miss a value that a script sets, and cost the page time between snapshots.
      const snapshot = { url: location.href, nodes: listNodes() };
      const before = last;
      last = JSON.stringify(snapshot);
      return force || last !== before ? snapshot : undefined;
    },
    find: (locator, state) =>
      attempt<number>(
        locator,
        (element) => {
          if (state === "gone") return isVisible(element) ? { wait: "it is still there" } : { done: 0 };
          return state === "visible" && !isVisible(element) ? { wait: "it is hidden" } : { done: idOf(element) };
        },
        state === "gone" ? { done: 0 } : undefined,
      ),
    aim: (locator) => attempt(locator, aim),
    focus: (locator) => attempt(locator, focus),
    prepareTyping: (locator, text, append) => attempt(locator, (element) => prepareTyping(element, text, append)),
    isChecked: (locator) =>
      attempt<boolean>(locator, (element) =>
        element.matches("input[type=checkbox], input[type=radio], [aria-checked]")
          ? { done: element.matches(":checked, [aria-checked=true]") }
          : { refusal: "it is not a checkbox or radio button" },
      ),
    choose: (locator, options) => attempt(locator, (element) => choose(element, options)),
    measure(locator) {
      const { scrollWidth, scrollHeight } = document.scrollingElement ?? document.documentElement;
      if (locator === null) return { done: { x: 0, y: 0, width: scrollWidth, height: scrollHeight } };
      return attempt<Box>(locator, (element) => {
        if (!isVisible(element)) return { wait: "it is hidden" };
        element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
        const { x, y, width, height } = element.getBoundingClientRect();
        return { done: { x: x + scrollX, y: y + scrollY, width, height } };
      });
    },
    // Not a timer, as those do not run where scripts are off.
    nextTask: () => new Promise((resolve) => requestAnimationFrame(() => resolve())),
  };
}
