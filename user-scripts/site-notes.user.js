// ==UserScript==
// @name         Site notes
// @namespace    keel
// @description  Select some text and run user-script-menu to pin it; it then shows on every page of the site.
// @match        *://*/*
// @noframes
// @grant        GM_getValue
// @grant        GM_setValue
// @grant        GM_deleteValue
// @grant        GM_addValueChangeListener
// @grant        GM_registerMenuCommand
// ==/UserScript==

const box = document.createElement("aside");
box.style.cssText = `position: fixed; z-index: 99999; right: 12px; bottom: 12px; max-width: 20em; padding: 6px 10px;
  border-radius: 6px; background: #fff3bf; color: #222; font: 13px sans-serif`;

function show() {
  box.textContent = GM_getValue(location.host, "");
  if (box.textContent) document.body.append(box);
  else box.remove();
}

GM_addValueChangeListener(location.host, show);
GM_registerMenuCommand("Pin the selection", () => GM_setValue(location.host, String(getSelection())));
GM_registerMenuCommand("Remove the note", () => GM_deleteValue(location.host));
show();
