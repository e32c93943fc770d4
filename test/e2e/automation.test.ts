import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startKeel } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "/form": `<title>Form</title><body style="margin:0"><form action="/done">
    <input name="user" value="old"><input name="mail" type="email" value="a@b"><input name="day" type="date">
    <textarea name="note">gone</textarea>
    <label><input name="agree" type="checkbox" hidden>Agree</label><input name="news" type="checkbox" checked>
    <select name="size"><option value="s">Small<option value="l">Large</select>
    <div style="height:3000px"></div><button id="send" style="width:80px;height:40px">Send</button></form>
    <button id="off" disabled>Off</button><p id="host"></p>
    <script>host.attachShadow({ mode: "open" }).innerHTML = '<button class="inner">In</button>';
      addEventListener("click", (event) => { window.trusted = event.isTrusted; window.hit = event.composedPath()[0].className })</script>`,
  "/done": async () => {
    await Bun.sleep(100);
    return "<title>Done</title><p class=result>Thanks";
  },
  "/busy": `<title>Busy</title><link rel=stylesheet href=/a.css><link rel=preload as=script href=/b.js><script src=/b.js></script>
    <iframe src=/c></iframe><img src=/d.png><p @odd="1" :x="2">A &lt;b&gt; <svg><a><text>t</text></a></svg><table><tr><td>cell</table>`,
  "/tall": `<body style="margin:0"><div style="position:fixed;width:100%;height:20px;background:#000"></div>
    <div style="height:2000px;background:#f00"></div><div id=end style="width:80px;height:40px;background:#0f0"></div>`,
  "*": "",
});

let keel: Awaited<ReturnType<typeof startKeel>>;
beforeAll(async () => {
  keel = await startKeel({ args: ["--profile", "nosave"] });
});
beforeEach(() => keel.run("set-url", site.url("/form")));
afterAll(() => keel.stop());

test("a form is filled in and sent, and the click waits for the next page", async () => {
  const url = await keel.eval(`
    await typeInto("[name=user]", "Zoë 'x'");
    await typeInto("[name=mail]", ".test", { append: true });
    await typeInto("[name=day]", "2030-01-02");
    await typeInto("[name=note]", "");
    await checkElement("[name=agree]");
    await checkElement("[name=agree]");
    await checkElement("[name=news]", false);
    await selectOption("[name=size]", "Large");
    await clickElement("#send");
    currentBuffer().url`);
  expect(Object.fromEntries(new URL(url).searchParams)).toEqual({
    user: "Zoë 'x'",
    mail: "a@b.test",
    day: "2030-01-02",
    note: "",
    agree: "on",
    size: "l",
  });
  expect(await keel.eval("currentBuffer().title")).toBe("Done");
});

test("a model follows the page, and its elements can be acted on, in shadow roots too", async () => {
  expect(await keel.eval("(await documentModel()) === (await documentModel())")).toBe(true);
  expect(await keel.eval("(await documentModel()) === (await run('update-document-model'))")).toBe(false);
  await keel.page("document.forms[0].user.value = 'new'");
  expect(await keel.eval("(await selectElements('[name=user]'))[0].value")).toBe("new");
  await keel.eval("await clickElement((await selectElements('#host .inner'))[0]); await focusElement('textarea')");
  expect(await keel.page("[trusted, hit, document.activeElement.name]")).toEqual([true, "inner", "note"]);
});

test("a model holds text as text, and fetches nothing", async () => {
  await keel.run("set-url", site.url("/busy"));
  const before = site.requests.length;
  const read =
    "const page = await documentModel(); [page.title, page.body.querySelector('p').textContent, page.querySelector('tbody td').textContent]";
  expect(await keel.eval(read)).toEqual(["Busy", expect.stringMatching(/^A <b> t/), "cell"]);
  await keel.eval("await (await documentModel()).defaultView.happyDOM.waitUntilComplete()");
  expect(site.requests.slice(before)).toEqual([]);
});

test("waiting goes on across a navigation", async () => {
  const waits = keel.eval(`const [found] = await Promise.all([
    waitForElement(".result"), waitForLoad({ url: "/done" }), waitUntilGone("#send")]); found.textContent`);
  await keel.page("void setTimeout(() => location.assign('/done'))");
  expect(await waits).toBe("Thanks");
});

test.each([
  ["await clickElement('#nope', { timeout: 300 })", /Cannot click #nope: .*, after 300 ms/],
  ["await documentModel(); await clickElement('#off', { timeout: 1000 })", /it is disabled/],
  ["await waitForElement('a[')", /not a CSS selector/],
  ["await typeInto('#send', 'x')", /takes no text/],
  ["await checkElement('#send')", /not a checkbox/],
  ["const [old] = await selectElements('#send'); await clickElement(old); await clickElement(old)", /an earlier page/],
])("%s says what is wrong", async (code, message) => {
  expect(await keel.eval(code).catch((error) => error.message)).toMatch(message);
});

test("screenshots show the pane, the whole page or one element, also when zoomed", async () => {
  /** The picture's size, and its colours at some heights. */
  const shot = async (options, ...heights) => {
    const png = readFileSync(await keel.eval(`await saveScreenshot("shot.png", ${JSON.stringify(options)})`));
    return keel.page(`createImageBitmap(new Blob([Uint8Array.fromBase64("${png.toBase64()}")])).then((picture) => {
      const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
      context.drawImage(picture, 0, 0);
      return [picture.width, picture.height, ...[${heights}].map((y) => new Uint8Array(context.getImageData(5, y, 1, 1).data).toHex())];
    })`);
  };
  const [red, green, black] = ["ff0000ff", "00ff00ff", "000000ff"];
  await keel.run("set-url", site.url("/tall"));
  const [width, height] = await keel.page("[innerWidth, innerHeight]");
  expect(await shot({}, 5, 100)).toEqual([width, height, black, red]);
  const whole = await shot({ fullPage: true }, 5, height + 5, 1999, 2000, 2039);
  expect(whole.slice(1)).toEqual([2040, black, red, red, green, green]);
  expect(await keel.page("scrollY")).toBe(0);
  expect(await shot({ element: "#end" }, 0, 39)).toEqual([80, 40, green, green]);
  await keel.eval("await currentBuffer().frame.element('setZoom', 2)");
  await keel.waitFor("await currentBuffer().evaluate('devicePixelRatio')", 2);
  expect(await shot({ element: "#end" }, 1, 78)).toEqual([160, 80, green, green]);
  await keel.eval("await currentBuffer().frame.element('setZoom', 1)");
});

test("a PDF has the page as it stands, with no second request", async () => {
  await keel.page("document.title = 'Changed'");
  const before = site.requests.length;
  await keel.run("save-pdf", "page.pdf");
  const pdf = readFileSync(join(keel.home, "page.pdf"), "latin1");
  expect(pdf).toStartWith("%PDF");
  expect(pdf).toContain("/Title (Changed)");
  expect(pdf.match(/\/Type \/Page\b/g).length).toBeGreaterThan(2);
  expect(site.requests.slice(before)).toEqual([]);
});
