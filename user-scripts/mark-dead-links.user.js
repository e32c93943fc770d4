// ==UserScript==
// @name         Mark dead links
// @namespace    keel
// @description  Adds a command to user-script-menu that strikes out the links of this page that lead nowhere.
// @match        *://*/*
// @noframes
// @grant        GM.xmlHttpRequest
// @grant        GM.registerMenuCommand
// @grant        GM.notification
// @connect      *
// ==/UserScript==

async function isDead(url) {
  try {
    const { status } = await GM.xmlHttpRequest({ url, method: "HEAD", anonymous: true, timeout: 15_000 });
    return status === 404 || status === 410;
  } catch {
    return true;
  }
}

GM.registerMenuCommand("Mark dead links", async () => {
  const links = [...document.links].filter(({ protocol }) => protocol.startsWith("http"));
  let dead = 0;
  for (const link of links) {
    if (!(await isDead(link.href))) continue;
    link.style.textDecoration = "line-through";
    dead++;
  }
  GM.notification(`${dead} of ${links.length} links are dead`);
});
