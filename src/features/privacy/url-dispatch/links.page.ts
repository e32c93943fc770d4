import type { PageApi } from "keel/page";
import type { LinksPage } from "./protocol";

export default function links(page: PageApi): LinksPage {
  let schemes: readonly string[] = [];
  const take = (event: Event, url: string): void => {
    if (event.defaultPrevented || !schemes.includes(url.slice(0, url.indexOf(":")))) return;
    event.preventDefault();
    // A page cannot start a program unless the user has just acted in it.
    if (navigator.userActivation.isActive) page.send("keel:dispatch-link", url);
  };
  // A link that opens in another window is no navigation of this one.
  addEventListener("click", (event) => {
    const link = event.composedPath().find((node) => node instanceof HTMLAnchorElement);
    if (link) take(event, link.href);
  });
  navigation.addEventListener("navigate", (event) => take(event, event.destination.url));
  return {
    watch(names) {
      schemes = names;
    },
  };
}
