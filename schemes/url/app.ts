import {
  defineScheme,
  hooks,
  ignore,
  isWebBuffer,
  listBuffers,
  pageOf,
  reportError,
  themeCss,
  type WebBuffer,
  webHooks,
} from "keel/core";

defineScheme({
  name: "app",
  handle: async (request, { buffer }) => (await import("./app-routes")).routes.fetch(request, { buffer }),
});

const pageModes = new WeakMap<WebBuffer, readonly string[]>();

webHooks.navigated.on("modes of internal pages", (buffer, { url }) => {
  const wanted = pageOf(url)?.modes ?? [];
  for (const mode of pageModes.get(buffer) ?? [])
    if (!wanted.includes(mode)) buffer.disableMode(mode).catch(reportError);
  for (const mode of wanted) buffer.enableMode(mode).catch(reportError);
  pageModes.set(buffer, wanted);
});

hooks.settingChanged.on("theme of internal pages", (name) => {
  if (!/^(theme|font|monospaceFont|interfaceCss)$/.test(name)) return;
  const restyle = `document.getElementById("theme").textContent = ${JSON.stringify(themeCss())}`;
  for (const buffer of listBuffers())
    if (isWebBuffer(buffer) && pageOf(buffer.url)) buffer.frame?.top?.evaluate(restyle).catch(ignore);
});
