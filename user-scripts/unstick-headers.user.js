// ==UserScript==
// @name         Unstick headers
// @namespace    keel
// @description  Lets bars that follow you down the page scroll away with it.
// @match        *://*/*
// @run-at       document-idle
// @noframes
// @grant        GM_addStyle
// ==/UserScript==

GM_addStyle("[data-unstuck] { position: relative !important; inset: auto !important }");

for (const bar of document.querySelectorAll("header, nav, [role=banner]")) {
  if (["fixed", "sticky"].includes(getComputedStyle(bar).position)) bar.dataset.unstuck = "";
}
