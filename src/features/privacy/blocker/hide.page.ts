import { DOMMonitor } from "@ghostery/adblocker-content";
import { handlePseudoDirective, querySelectorAll } from "@ghostery/adblocker-extended-selectors";
import type { PageApi } from "keel/page";
import type { BlockerPage, Hiding } from "./protocol";

const searchEveryMs = 100;

export default function hiding(page: PageApi): BlockerPage {
  // Unlike a style element, this is beyond the page's content security policy.
  const sheet = new CSSStyleSheet();
  let extended: Hiding["extended"] = [];
  let monitor: DOMMonitor | undefined;
  let isSearchDue = false;
  const observer = new MutationObserver(() => {
    if (!isSearchDue) setTimeout(search, searchEveryMs);
    isSearchDue = true;
  });

  function addRule(rule: string): boolean {
    try {
      return sheet.insertRule(rule, sheet.cssRules.length) >= 0;
    } catch {
      return false;
    }
  }

  /** Finds what CSS cannot select, such as elements by their text. */
  function search(): void {
    isSearchDue = false;
    for (const { ast, attribute, directive } of document.documentElement ? extended : []) {
      for (const element of querySelectorAll(document.documentElement, ast)) {
        if (directive) handlePseudoDirective(element, directive);
        else if (attribute && !element.hasAttribute(attribute)) element.setAttribute(attribute, "");
      }
    }
  }

  function follow(): void {
    monitor?.queryAll(window);
    monitor?.start(window);
  }

  return {
    start() {
      if (monitor) return;
      monitor = new DOMMonitor((update) => {
        if (update.type === "features") page.send("keel:blocker-features", { url: location.href, features: update });
      });
      page.send("keel:blocker-features", { url: location.href });
      if (document.readyState === "loading") addEventListener("DOMContentLoaded", follow, { once: true });
      else follow();
    },
    hide({ styles, extended: more }) {
      if (!monitor) return;
      for (const rule of styles.split(/(?<=\})\n+/).filter((text) => text.trim())) {
        // One bad selector would void all those that share its rule.
        const brace = rule.lastIndexOf("{");
        if (!addRule(rule))
          for (const selector of rule.slice(0, brace).split(",\n")) addRule(selector + rule.slice(brace));
      }
      if (!document.adoptedStyleSheets.includes(sheet)) document.adoptedStyleSheets.push(sheet);
      if (more.length === 0) return;
      extended = [...extended, ...more];
      observer.observe(document, { childList: true, subtree: true, characterData: true });
      search();
    },
    stop() {
      monitor?.stop();
      observer.disconnect();
      monitor = undefined;
      extended = [];
      sheet.replaceSync("");
    },
  };
}
