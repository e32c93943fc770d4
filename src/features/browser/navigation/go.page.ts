import { isDrawn, squeeze } from "keel/page";
import type { GoPage } from "./protocol";

const selectors = { next: "[rel~=next i]", prev: ":is([rel~=prev i], [rel~=previous i])" };
const wordings = { next: /^(next( page)?\W*|[›»→])$/i, prev: /^(\W*prev(ious)?( page)?|[‹«←])$/i };

export default function go(): GoPage {
  return {
    related(relation) {
      const declared = document.querySelector<HTMLAnchorElement>(`:is(a, link)[href]${selectors[relation]}`);
      const says = (link: Element): boolean =>
        [link.textContent, link.ariaLabel].some((text) => wordings[relation].test(squeeze(text)));
      return (declared ?? [...document.links].findLast((link) => says(link) && isDrawn(link)))?.href;
    },
  };
}
