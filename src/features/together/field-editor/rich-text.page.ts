// The plain text of an editable element, with the way back from its offsets to the DOM.
// `innerText` has no such way, and counts a paragraph's end as two lines.

type Place = readonly [node: Node, offset: number];

export interface PlainText {
  readonly text: string;
  /** The places between the characters: one more than the text is long. */
  readonly places: readonly Place[];
}

const indexOf = (node: Node): number => Array.prototype.indexOf.call(node.parentNode?.childNodes, node);

export function plainText(root: Element): PlainText {
  let text = "";
  const places: Place[] = [[root, 0]];
  /** Whether a line has ended. Its newline counts only if another line follows. */
  let ended = false;
  let lineIsEmpty = true;
  /** The end of white space that is drawn, as one space, only if more text follows on its line. */
  let space: Place | undefined;

  const add = (character: string, after: Place): void => {
    text += character;
    places.push(after);
  };
  const begin = (at: Place): void => {
    if (ended) add("\n", at);
    else if (lineIsEmpty) places[text.length] = at;
    ended = false;
  };
  const endLine = (): void => {
    ended = lineIsEmpty = true;
    space = undefined;
  };
  const readText = (node: Text, collapse: string): void => {
    for (let at = 0; at < node.length; at++) {
      const character = node.data.charAt(at);
      if (character === "\n" && collapse !== "collapse") {
        begin([node, at]);
        endLine();
      } else if (/[ \t\r\n]/.test(character) && /^(collapse|preserve-breaks)$/.test(collapse)) {
        if (!lineIsEmpty) space ??= [node, at + 1];
      } else if (character !== "\ufeff") {
        begin([node, at]);
        if (space) add(" ", space);
        // Chromium writes a no-break space wherever a typed space would otherwise collapse.
        add(character === "\u00a0" ? " " : character, [node, at + 1]);
        space = undefined;
        lineIsEmpty = false;
      }
    }
  };
  const read = (element: Element): void => {
    const { display, whiteSpaceCollapse } = getComputedStyle(element);
    if (display === "none") return;
    if (element.localName === "br") {
      begin([element.parentNode ?? root, indexOf(element)]);
      endLine();
      return;
    }
    const isBlock = !/^(inline|contents|ruby)/.test(display);
    if (isBlock && !lineIsEmpty) endLine();
    for (const child of element.childNodes) {
      if (child instanceof Text) readText(child, whiteSpaceCollapse);
      else if (child instanceof Element) read(child);
    }
    if (isBlock && !lineIsEmpty) endLine();
  };
  read(root);
  return { text, places };
}

export function selectPlain(root: Element, from: number, to: number): void {
  const { places } = plainText(root);
  const [start, end] = [from, to].map((at) => places[Math.min(at, places.length - 1)]);
  if (start && end) getSelection()?.setBaseAndExtent(...start, ...end);
}

export function plainCaret(root: Element): number {
  const { text, places } = plainText(root);
  const selection = getSelection();
  const caret = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  if (!caret || !root.contains(caret.endContainer)) return text.length;
  return Math.max(
    0,
    places.findLastIndex((place) => caret.comparePoint(...place) <= 0),
  );
}
