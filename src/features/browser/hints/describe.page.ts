// What a person would call an element.

import { squeeze } from "keel/page";

const tagRoles: Record<string, string> = {
  a: "link",
  area: "link",
  button: "button",
  summary: "button",
  select: "combobox",
  textarea: "textbox",
};
const inputRoles: Record<string, string> = { checkbox: "checkbox", radio: "radio", range: "slider" };
const buttonInputs = /^(button|submit|reset|image|file|color)$/;

export function roleOf(element: Element): string {
  const given = element.getAttribute("role");
  if (given) return squeeze(given, 40);
  if (element instanceof HTMLLabelElement && element.control) return roleOf(element.control);
  if (element instanceof HTMLInputElement)
    return inputRoles[element.type] ?? (buttonInputs.test(element.type) ? "button" : "textbox");
  return tagRoles[element.localName] ?? ((element as HTMLElement).isContentEditable ? "textbox" : "generic");
}

/** A field goes by its label, never by what was typed into it. */
function ownText(element: Element): string | null | undefined {
  if (element instanceof HTMLInputElement && /^(button|submit|reset)$/.test(element.type)) return element.value;
  if (element.matches("input, select, textarea")) return (element as HTMLInputElement).labels?.[0]?.textContent;
  return (element as HTMLElement).isContentEditable ? "" : element.textContent;
}

export function textOf(element: Element): string {
  return (
    squeeze(ownText(element)?.slice(0, 2000)) ||
    squeeze(
      ["aria-label", "placeholder", "alt", "title", "name"].map((name) => element.getAttribute(name)).find(Boolean) ??
        element.querySelector("img[alt]")?.getAttribute("alt") ??
        element.querySelector("slot")?.assignedNodes()[0]?.textContent,
    )
  );
}

export function urlOf(element: Element): string {
  const href = element.matches("a, area") ? (element.getAttribute("href") ?? element.getAttribute("xlink:href")) : null;
  const url = href === null ? undefined : URL.parse(href, element.baseURI);
  return url && url.protocol !== "javascript:" ? url.href : "";
}
