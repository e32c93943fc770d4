// Pages that load, fail, hang, open and close windows, while panes, buffers and workspaces change around them.

import { serveSite } from "../support/site";
import { commandActs, promptActs, startConfined } from "./support";

export const roundLength = 8;

const links = `<h1>Title</h1><a href="/plain">plain</a> <a href="/slow" target=_blank>slow</a> <input><h2>More</h2>`;
const site = serveSite({
  "/plain": links,
  "/framed": () => `${links}<iframe src="${site.otherUrl("/plain")}"></iframe><iframe src="/slow"></iframe>`,
  "/slow": () => Bun.sleep(400).then(() => links),
  "/never": () => new Promise(() => {}),
  "/redirect": () => Bun.sleep(200).then(() => Response.redirect(site.otherUrl("/plain"))),
  "/empty": new Response(null, { status: 204 }),
  "/download": new Response("x", { headers: { "content-disposition": "attachment; filename=x.bin" } }),
  "/text": new Response("words"),
  "/closes": "<script>setTimeout(close, 100)</script>",
  "/alerts": "<script>alert(1)</script>",
  "/asks": "<script>navigator.geolocation.getCurrentPosition(() => {}); Notification.requestPermission()</script>",
  "/clings": "<script>onbeforeunload = (event) => event.preventDefault()</script>",
  "/busy": "<script>for (const end = Date.now() + 1500; Date.now() < end; );</script>",
  "/login": new Response("", { status: 401, headers: { "www-authenticate": "Basic" } }),
});

const commands = `split-pane-right split-pane-below delete-pane next-pane delete-current-buffer reopen-buffer
  switch-buffer-next switch-buffer-last switch-buffer reload-current-buffer stop-loading history-backwards
  history-forwards make-buffer-focus workspace-create workspace-next workspace-delete follow-hint search-buffer
  headings-panel visual-mode zoom-page scroll-down view-source no-script-mode dark-mode no-image-mode show-console
  focus-first-input-field list-buffers`;

export async function start() {
  const keel = await startConfined();
  const inPage = (code) =>
    keel.eval(
      `await Promise.race([currentBuffer().evaluate?.(${JSON.stringify(code)}).catch(() => {}), Bun.sleep(30)]); 0`,
    );
  const acts = { ...commandActs(keel, commands), ...promptActs(keel), wait: (random) => Bun.sleep(random.below(400)) };
  for (const path of Object.keys(site.routes)) {
    const url = JSON.stringify(site.url(path));
    acts[`go${path}`] = () => keel.eval(`void runForUser("set-url", ${url})`);
    acts[`link${path}`] = () => inPage(`void (location = ${url})`);
    acts[`open${path}`] = () => inPage(`void open(${url})`);
    acts[`blank${path}`] = () => inPage(`void (open().location = ${url})`);
  }
  return {
    keel,
    acts,
    async begin() {
      await keel.eval(`while (currentWindow().workspaces.length > 1) await run("workspace-delete");
        await runForUser("delete-all-panel-buffers")`);
      await keel.reset();
      await keel.run("set-url", site.url("/plain"));
    },
  };
}
