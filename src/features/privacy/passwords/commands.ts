import {
  confirm,
  currentBuffer,
  currentWebBuffer,
  echo,
  hooks,
  ignore,
  isWebBuffer,
  promptForString,
  promptOne,
  readClipboard,
  reportError,
  UserError,
  whichProgram,
  writeClipboard,
} from "keel/core";
import { markSecret } from "../../workbench/clipboard/index";
import { fillForm, findForm } from "./form";
import { forgetPassword, openKeepassxc } from "./keepassxc";
import type { Entry, Manager } from "./manager";
import { siteMatches } from "./origin";
import { hasStore, openPass } from "./pass";

const programs = { pass: "pass", keepassxc: "keepassxc-cli" };

function detect(): keyof typeof programs {
  if (currentBuffer().setting("keepassxcDatabase")) return "keepassxc";
  if (whichProgram("pass") && hasStore()) return "pass";
  if (whichProgram("keepassxc-cli")) return "keepassxc";
  if (whichProgram("pass")) return "pass";
  throw new UserError("No password manager is installed; install the package pass or keepassxc");
}

async function openManager(): Promise<Manager> {
  const configured = currentBuffer().setting("passwordManager");
  const name = configured === "auto" ? detect() : configured;
  if (!Bun.which(programs[name])) throw new UserError(`${programs[name]} is missing; install the package ${name}`);
  return name === "pass" ? openPass() : openKeepassxc();
}

const isFor = ({ sites }: Entry, url: string): boolean => sites.some((site) => siteMatches(site, url));

function named(entries: Entry[], name: string): Entry {
  const [entry, twin] = entries.filter((other) => other.name === name);
  if (!entry || twin) throw new UserError(`${twin ? "More than one" : "No"} login is named ${name}`);
  return entry;
}

/** Offers the logins of `url` first. */
function pick(label: string, entries: Entry[], url: string): Promise<Entry> {
  if (entries.length === 0) throw new UserError("No login is stored; save-new-password adds one");
  const items = entries.toSorted((a, b) => Number(isFor(b, url)) - Number(isFor(a, url)));
  const columns = [
    { name: "Name", text: ({ name }: Entry) => name },
    { name: "Site", text: ({ sites }: Entry) => sites.join(" ") },
  ];
  return promptOne({ label, history: false, sources: [{ name: "Logins", items, columns }] });
}

let copied: { secret: string; timer: Timer } | undefined;

/** Empties the clipboard, unless something else has been copied since. */
async function clearClipboard(): Promise<void> {
  if (!copied) return;
  const { secret, timer } = copied;
  clearTimeout(timer);
  copied = undefined;
  if ((await readClipboard().catch(() => secret)) === secret && !copied) await writeClipboard("");
}

hooks.beforeExit.on("clear a copied password", clearClipboard);

async function copySecret(secret: string, name: string): Promise<void> {
  const seconds = currentBuffer().setting("passwordClipboardSeconds");
  markSecret(secret);
  clearTimeout(copied?.timer);
  copied = { secret, timer: setTimeout(() => clearClipboard().catch(reportError), seconds * 1000).unref() };
  await writeClipboard(secret);
  echo(`The password of ${name} is on the clipboard for ${seconds} seconds`);
}

export async function copy(field: "password" | "username", name?: string): Promise<void> {
  const what = field === "password" ? "password" : "user name";
  const entries = await (await openManager()).list();
  const entry = name ? named(entries, name) : await pick(`Copy ${what}`, entries, currentBuffer().location);
  const text = (await entry.read())[field];
  if (!text) throw new UserError(`${entry.name} has no ${what}`);
  if (field === "password") return copySecret(text, entry.name);
  await writeClipboard(text);
  echo(`Copied the user name of ${entry.name}`);
}

const required = (input: string): string | undefined => (input.trim() ? undefined : "Type a name");

export async function copyUnlisted(name?: string): Promise<void> {
  await copy("password", name ?? (await promptForString("Name of the login", { history: false, validate: required })));
}

export async function fill(name?: string): Promise<void> {
  const buffer = currentWebBuffer();
  if (buffer.variables.get("certificate-error"))
    throw new UserError("Not filled: with a bad certificate, the page may not be the site's own");
  const form = await findForm(buffer);
  if (!form) throw new UserError("This page has no login form");
  const entries = await (await openManager()).list();
  const [only, other] = entries.filter((entry) => isFor(entry, form.origin));
  const entry = name
    ? named(entries, name)
    : only && !other
      ? only
      : await pick(`Login for ${form.origin}`, entries, form.origin);
  await fillForm(form, await entry.read());
  echo(`Filled in ${entry.name}`);
}

interface Given {
  readonly entry?: string;
  readonly username?: string;
  readonly password?: string;
  readonly url?: string;
}

const randomPassword = (): string => Buffer.from(crypto.getRandomValues(new Uint8Array(18))).toString("base64url");

export async function save(given: Given): Promise<void> {
  const buffer = currentBuffer();
  const form = isWebBuffer(buffer) && buffer.frame ? await findForm(buffer).catch(ignore) : undefined;
  const page = URL.parse(form?.origin ?? buffer.location);
  const site = page && /^https?:$/.test(page.protocol) ? page : undefined;
  const ask = (label: string, input = "", more = {}): Promise<string> =>
    promptForString(label, { input, selectInput: true, history: false, ...more });
  const manager = await openManager();
  const entries = await manager.list();

  const name = given.entry ?? (await ask("Name of the login", site?.host, { validate: required }));
  if (name.split("/").some((part) => !part.trim() || part.startsWith(".")))
    throw new UserError(`Not a name for a login: ${name}`);
  const exists = entries.some((entry) => entry.name === name);
  if (exists && !(await confirm(`${name} exists. Replace its password?`))) return;
  // A caller that gives the password is asked for nothing more.
  const isComplete = exists || given.password !== undefined;
  const url = given.url ?? (isComplete ? "" : await ask("Site that it may be filled into", site?.origin));
  const username = given.username ?? (isComplete ? "" : await ask("User name", form?.username));
  const typed = given.password ?? (await ask("Password (empty for a random one)", form?.password, { secret: true }));
  const password = typed || randomPassword();
  if (/[\r\n]/.test(name + url + username + password)) throw new UserError("A login cannot hold a line break");

  markSecret(password);
  await (exists ? manager.change(name, password) : manager.add({ name, username, password, sites: url ? [url] : [] }));
  echo(`Saved ${name}`);
  if (!typed) await copySecret(password, name);
}

export async function lock(): Promise<void> {
  forgetPassword();
  await clearClipboard();
  echo("Passwords are locked");
}
