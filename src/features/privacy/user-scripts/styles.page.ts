import { applies, type Style } from "./protocol";

export default function styles(): object {
  // Unlike a style element, this is beyond the page's content security policy, and comes after all its sheets.
  const sheets: CSSStyleSheet[] = [];
  const api = {
    set(all: readonly Style[]): void {
      const old = sheets.splice(0);
      for (const { css } of all.filter((style) => applies(style, location.href, window === top))) {
        const sheet = new CSSStyleSheet();
        sheet.replaceSync(css);
        sheets.push(sheet);
      }
      document.adoptedStyleSheets = [...document.adoptedStyleSheets.filter((sheet) => !old.includes(sheet)), ...sheets];
    },
  };
  return api;
}
