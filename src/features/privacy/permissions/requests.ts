import { choose, ignore, shellOrigin, type WebBuffer, type webHooks } from "keel/core";
import { askForPage, siteOf } from "../../browser/dialogs/index";
import { decide, decisionOn, originOf, type Permission, permissions } from "./store";

type Request = Parameters<typeof webHooks.permission.run>[0];

/** Chromium's names for what needs asking, with what the shell must hold in order to pass it on to a frame. */
const asked: Readonly<Record<string, [permission: Permission, ...forShell: string[]]>> = {
  geolocation: ["location", "geolocation"],
  media: ["camera-microphone", "camera", "microphone"],
  clipboardReadWrite: ["clipboard", "clipboard-read"],
  hid: ["devices"],
  filesystem: ["storage"],
};

/** Chromium itself demands a gesture for these. */
const harmless = ["fullscreen", "pointerLock", "clipboardSanitizedWrite"];

const freeDownloads = 5;
const downloadSpanMs = 10_000;
const downloadTimes = new WeakMap<WebBuffer, number[]>();

const open = new WeakMap<WebBuffer, Map<string, Promise<boolean>>>();
/** A question that was dismissed is not put again until the page is next loaded. */
const dismissed = new WeakMap<object, Set<string>>();

async function ask(buffer: WebBuffer, url: string, permission: Permission, key: string): Promise<boolean> {
  const origin = originOf(url);
  const page = buffer.frame?.top ?? buffer;
  if (dismissed.get(page)?.has(key)) return false;
  // Notifications outlast the page that asked, so there is no "once" for them.
  const once = permission === "notifications" ? [] : ["allow once"];
  const choices = ["not now", ...once, ...(origin ? ["always allow", "block"] : [])];
  const answer = await askForPage(buffer, () => choose(`${siteOf(url)} wants to ${permissions[permission]}`, choices));
  const allowed = answer === "allow once" || answer === "always allow";
  if (origin && (answer === "always allow" || answer === "block"))
    await decide({ origin, permission, allowed, nosave: buffer.nosave });
  else if (!allowed) dismissed.set(page, (dismissed.get(page) ?? new Set<string>()).add(key));
  return allowed;
}

/** Whether the site at `url` has a permission, asking if nothing is remembered. */
export async function isPermitted(buffer: WebBuffer, url: string, permission: Permission): Promise<boolean> {
  const origin = originOf(url);
  const known = origin ? decisionOn(origin, permission, buffer.nosave) : undefined;
  if (known !== undefined) return known;
  const key = `${origin} ${permission}`;
  const questions = open.get(buffer) ?? new Map<string, Promise<boolean>>();
  const answer = questions.get(key) ?? ask(buffer, url, permission, key).finally(() => questions.delete(key));
  open.set(buffer, questions.set(key, answer));
  return answer;
}

function mayDownload(buffer: WebBuffer): boolean | Promise<boolean> {
  const now = performance.now();
  const recent = (downloadTimes.get(buffer) ?? []).filter((time) => now - time < downloadSpanMs);
  downloadTimes.set(buffer, [...recent.slice(-freeDownloads), now]);
  return recent.length < freeDownloads || isPermitted(buffer, buffer.url, "downloads");
}

export async function isGranted({ permission: name, url }: Request, buffer: WebBuffer): Promise<boolean> {
  if (name === "download") return mayDownload(buffer);
  const [permission, ...needs] = asked[name] ?? [];
  if (!(permission ? await isPermitted(buffer, url, permission) : harmless.includes(name))) return false;
  for (const need of needs) {
    await buffer.frame?.shell.browser.cdp
      .send("Browser.setPermission", { origin: shellOrigin, permission: { name: need }, setting: "granted" })
      .catch(ignore);
  }
  return true;
}
