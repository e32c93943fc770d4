import type { AnnotationsPage, Passage } from "./protocol";

const name = "keel-annotation";
const contextLength = 32;
const settleMs = 500;

/** Text as it is compared: white space depends on the markup and case on the style, so neither counts. */
const fold = (text: string): string => text.replace(/\s+/g, "").replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ");

function* textNodes(root: Node): Generator<Text> {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT);
  const isShown = (element: Element): boolean =>
    element.checkVisibility() || getComputedStyle(element).display === "contents";
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (node instanceof Element && node.shadowRoot) yield* textNodes(node.shadowRoot);
    if (node instanceof Text && node.data.trim() && (!node.parentElement || isShown(node.parentElement))) yield node;
  }
}

/** The folded text of the page, and where each node's part of it starts. */
function readPage(): { text: string; parts: { node: Text; start: number }[] } {
  let text = "";
  const parts = [...textNodes(document.documentElement)].map((node) => {
    const start = text.length;
    text += fold(node.data);
    return { node, start };
  });
  return { text, parts };
}

/** Where the passage starts in folded text: of several places, the one whose surroundings agree best. */
function locate(text: string, { quote, before = "", after = "" }: Passage): number | undefined {
  const [wanted, left, right] = [fold(quote), fold(before), fold(after)];
  let best: { at: number; score: number } | undefined;
  for (let at = wanted ? text.indexOf(wanted) : -1; at >= 0; at = text.indexOf(wanted, at + 1)) {
    let [behind, ahead] = [0, 0];
    while (behind < left.length && text[at - behind - 1] === left.at(-behind - 1)) behind++;
    while (ahead < right.length && text[at + wanted.length + ahead] === right[ahead]) ahead++;
    if (!best || behind + ahead > best.score) best = { at, score: behind + ahead };
  }
  return best?.at;
}

function rangesOf(passages: readonly Passage[]): Range[] {
  const { text, parts } = readPage();
  const placeOf = (index: number): [Text, number] => {
    const { node, start } = parts.findLast((part) => part.start <= index) as (typeof parts)[number];
    return [
      node,
      node.data
        .matchAll(/\S/g)
        .drop(index - start)
        .next().value?.index ?? 0,
    ];
  };
  return passages.flatMap((passage) => {
    const at = locate(text, passage);
    if (at === undefined) return [];
    const range = new Range();
    const [lastNode, last] = placeOf(at + fold(passage.quote).length - 1);
    range.setStart(...placeOf(at));
    range.setEnd(lastNode, last + 1);
    return [range];
  });
}

function selection(): Passage | undefined {
  const selected = getSelection();
  const quote = selected?.toString().trim();
  if (!selected || !quote) return undefined;
  const range = selected.getRangeAt(0);
  const nodes = [...textNodes(document.documentElement)];
  const first = nodes.findIndex((node) => range.intersectsNode(node));
  const last = nodes.findLastIndex((node) => range.intersectsNode(node));
  if (first < 0) return { quote };
  const join = (some: Text[]): string => some.map(({ data }) => data).join(" ");
  const head = nodes[first] === range.startContainer ? nodes[first]?.data.slice(0, range.startOffset) : "";
  const tail = nodes[last] === range.endContainer ? nodes[last]?.data.slice(range.endOffset) : "";
  const before = `${join(nodes.slice(0, first).slice(-contextLength))} ${head}`.replace(/\s+/g, " ");
  const after = `${tail} ${join(nodes.slice(last + 1, last + contextLength))}`.replace(/\s+/g, " ");
  return { quote, before: before.slice(-contextLength), after: after.slice(0, contextLength) };
}

export default function annotations(): AnnotationsPage {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`::highlight(${name}) { background: #ffe58f; color: #000; }`);
  let wanted: Passage[] = [];
  let ranges: Range[] = [];
  let timer: number | undefined;
  let delay = settleMs;

  const draw = (): void => {
    timer = undefined;
    const started = performance.now();
    ranges = wanted.length > 0 ? rangesOf(wanted) : [];
    CSS.highlights.set(name, new Highlight(...ranges));
    if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
    // A passage that has gone from a long, restless page must not slow that page down.
    delay = Math.max(settleMs, 100 * (performance.now() - started));
  };
  const watcher = new MutationObserver(() => {
    const isWhole = ranges.length === wanted.length && ranges.every(({ collapsed }) => !collapsed);
    if (!isWhole && timer === undefined) timer = window.setTimeout(draw, delay);
  });

  return {
    selection,
    highlight(passages) {
      wanted = passages;
      watcher.disconnect();
      if (passages.length > 0) watcher.observe(document, { subtree: true, childList: true, characterData: true });
      draw();
    },
  };
}
