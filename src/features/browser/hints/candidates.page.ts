// Which elements deserve a label.

import { isScrollable, outwards, parentOf } from "keel/page";
import { urlOf } from "./describe.page";
import { overlap, type Target } from "./geometry.page";
import type { Area, HintKind, NodeInbox } from "./protocol";

export interface Candidate extends Target {
  readonly role?: "scrollable" | "text";
  /** The hidden field that takes the keys of an editor which draws its own text. */
  readonly field?: Element;
}

const roles =
  "button link checkbox radio switch tab option menuitem menuitemcheckbox menuitemradio treeitem combobox textbox";
const controls = `a:any-link, button, input, select, textarea, summary, audio[controls], video[controls],
  [contenteditable]:not([contenteditable=false]), ${roles.replace(/\w+/g, "[role=$&]").replaceAll(" ", ",")}`;
const suspectLimit = 50;
const stride = 40;

const listening = new WeakSet<Node>();
const closedRoots = new WeakMap<Element, ShadowRoot>();
const examined = new WeakSet<Element>();
/** Elements that show something although nothing can be seen in them from here. */
export const suspects: Element[] = [];

export const inbox: NodeInbox<Node> = {
  addListening(nodes) {
    for (const node of nodes) listening.add(node);
  },
  addRoots(nodes) {
    for (const root of nodes) if (root instanceof ShadowRoot) closedRoots.set(root.host, root);
  },
  takeSuspects: () => suspects.splice(0),
};

function suspect(element: Element): void {
  const { localName } = element;
  const may = localName.includes("-") || (!element.hasChildNodes() && /^(div|span|section|p)$/.test(localName));
  if (!may || element.shadowRoot || examined.has(element) || suspects.length >= suspectLimit) return;
  examined.add(element);
  suspects.push(element);
}

/**
 * The last of the next `stride` siblings, if they are all of a kind with `first`, and both ends lie on the same side
 * out of view: those between are then out of view too. Asking where each one is would take most of a long list's time.
 */
function endOfUnseenRun(first: Element, rect: DOMRect, area: Area): Element | undefined {
  const side = ({ top, bottom, height }: DOMRect): number =>
    height === 0 ? 0 : Number(top > area.bottom) - Number(bottom < area.top);
  if (side(rect) === 0) return undefined;
  const { localName, className } = first;
  let last: Element | null = first;
  for (let left = stride; left > 0; left--) {
    last = last.nextElementSibling;
    if (last?.localName !== localName || last.className !== className) return undefined;
    // Any `div` may be a banner that floats over the page.
    if (localName === "div" && !className) return undefined;
  }
  return side(last.getBoundingClientRect()) === side(rect) ? last : undefined;
}

/** The elements that reach into `area`, or without one all that have a size, in document order. */
export function elementsIn(area: Area | undefined, root: ParentNode = document, found: Element[] = []): Element[] {
  for (let element = root.firstElementChild; element; element = element.nextElementSibling) {
    const rect = element.getBoundingClientRect();
    if (overlap(rect, area ?? rect)) {
      found.push(element);
      suspect(element);
    } else if ((rect.width === 0 || rect.height === 0) && element.localName === "a") {
      // Its contents may float, and show all the same.
      if (element.firstElementChild?.checkVisibility()) found.push(element);
    }
    const shadow = element.shadowRoot ?? closedRoots.get(element);
    if (shadow) elementsIn(area, shadow, found);
    elementsIn(area, element, found);
    element = (area && endOfUnseenRun(element, rect, area)) ?? element;
  }
  return found;
}

export function isSeen(element: Element): boolean {
  return element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
}

function isPlainToSee(element: Element): boolean {
  const rect = element.getBoundingClientRect();
  return isSeen(element) && overlap(rect, rect) !== undefined && rect.right > 0;
}

function mapAreas(image: Element): Candidate[] {
  const name = image instanceof HTMLImageElement && image.useMap.slice(1);
  if (!name || !isSeen(image)) return [];
  const map = (image.getRootNode() as ParentNode).querySelector(
    `map:is([name="${CSS.escape(name)}"], #${CSS.escape(name)})`,
  );
  return [...(map?.querySelectorAll("area[href], area[onclick]") ?? [])].map((element) => ({ element, image }));
}

/** Whether a script seems to take clicks on the element itself, and not merely on behalf of those inside it. */
function isScripted(element: Element): boolean {
  if (element === document.body || element === document.documentElement) return false;
  const parent = parentOf(element);
  const points = getComputedStyle(element).cursor === "pointer";
  const listens = listening.has(element) || element.hasAttribute("onclick");
  if (!listens && !(points && parent && getComputedStyle(parent).cursor !== "pointer")) return false;
  if (parent?.closest(controls)) return false;
  if (points || element.hasAttribute("onclick")) return true;
  const { width, height } = element.getBoundingClientRect();
  return (
    !element.querySelector(controls) &&
    (element.childElementCount === 0 || width * height < (innerWidth * innerHeight) / 2)
  );
}

function isClickable(element: Element): boolean {
  if (element.matches(controls)) {
    if (element.matches(":disabled, [aria-disabled=true]")) return false;
    // Sites lay a transparent input over a picture of one.
    const bare =
      element.matches("input:is([type=checkbox], [type=radio], [type=file])") &&
      !(element as HTMLInputElement).labels?.length;
    return (
      isSeen(bare ? (parentOf(element) ?? element) : element) ||
      (element.localName === "a" && getComputedStyle(element).display === "contents")
    );
  }
  const control = element instanceof HTMLLabelElement && element.control;
  return (control ? !control.matches(":disabled") && !isPlainToSee(control) : isScripted(element)) && isSeen(element);
}

function clickable(element: Element): Candidate[] {
  if (isClickable(element)) return [{ element, rivals: controls }];
  const isRoot = element === document.documentElement;
  const box = isRoot ? window !== top && document.scrollingElement : element !== document.scrollingElement && element;
  const scrolls = box && (isScrollable(box, "y") || isScrollable(box, "x")) && isSeen(element);
  return scrolls ? [{ element, role: "scrollable" }] : mapAreas(element);
}

/** Editors such as Monaco and xterm.js, by the box that is drawn around their hidden field. */
function drawnEditors(): Map<Element, Candidate> {
  const isBox = (element: Element): boolean => element.clientWidth > 40 && element.clientHeight > 12 && isSeen(element);
  const fields = document.querySelectorAll(
    ":is(textarea, [role=textbox][tabindex]):not(:disabled, [aria-hidden=true], [tabindex='-1'])",
  );
  const editors = [...fields].flatMap((field): [Element, Candidate][] => {
    const isHidden = field.checkVisibility({ visibilityProperty: true }) && !isBox(field);
    const element = isHidden && outwards(field).take(6).find(isBox);
    return element && element !== document.body ? [[element, { element, field }]] : [];
  });
  return new Map(editors);
}

function textBlocks(shown: readonly Element[]): Candidate[] {
  const hasText = (element: Element): boolean =>
    [...element.childNodes].some((node) => node instanceof Text && /\S/.test(node.data));
  const blocks = shown
    .filter((element) => hasText(element) && !element.matches("textarea, option") && isSeen(element))
    .flatMap(
      (element) => outwards(element).find((box) => !/^(inline|contents)/.test(getComputedStyle(box).display)) ?? [],
    );
  return [...new Set(blocks)].map((element) => ({ element, role: "text" }));
}

export function candidatesAmong(shown: readonly Element[], kind: HintKind): Candidate[] {
  if (kind === "text") return textBlocks(shown);
  if (kind === "clickable") {
    const editors = drawnEditors();
    return shown.flatMap((element) => editors.get(element) ?? clickable(element));
  }
  return shown
    .flatMap((element) => (element.localName === "a" && isSeen(element) ? [{ element }] : mapAreas(element)))
    .filter(({ element }) => urlOf(element));
}
