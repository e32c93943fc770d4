// Brings a part of the window into line with its markup, touching only what differs. This runs for nearly every key,
// and htmx's morph, which parses a whole new document each time, takes over twice as long.

const template = document.createElement("template");

function copyAttributes(shown: Element, wanted: Element): void {
  for (const name of shown.getAttributeNames()) if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
  for (const name of wanted.getAttributeNames()) {
    const value = wanted.getAttribute(name) ?? "";
    if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
}

function patchChildren(parent: Node, model: Node): void {
  let shown = parent.firstChild;
  for (let wanted = model.firstChild; wanted; ) {
    const [nextShown, nextWanted] = [shown?.nextSibling ?? null, wanted.nextSibling];
    if (!shown) parent.appendChild(wanted);
    else if (!shown.isEqualNode(wanted)) patchNode(shown, wanted);
    [shown, wanted] = [nextShown, nextWanted];
  }
  while (shown?.nextSibling) shown.nextSibling.remove();
  shown?.remove();
}

function patchNode(shown: ChildNode, wanted: ChildNode): void {
  if (shown.nodeName !== wanted.nodeName) shown.replaceWith(wanted);
  else if (shown instanceof Element && wanted instanceof Element) {
    copyAttributes(shown, wanted);
    patchChildren(shown, wanted);
  } else shown.nodeValue = wanted.nodeValue;
}

export function patch(part: Element, markup: string): void {
  template.innerHTML = markup;
  patchChildren(part, template.content);
}
