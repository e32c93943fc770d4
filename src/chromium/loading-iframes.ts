// An iframe that still waits for its page can take the focus, but Chromium runs Keel's script in it only once something
// asks for its window in the page's own world. Until then its keys would go to Chromium's shortcuts, or nowhere.

/** Runs in the page's own world, and asks for the window of an iframe that the pointer or the focus enters. */
export const wakeIframesScript = `addEventListener("mouseover", (event) => void event.composedPath()[0].contentWindow, true);
addEventListener("blur", () => {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  element?.contentWindow;
});`;
