// HTTP authentication.

import { promptForString, type WebBuffer, type webHooks } from "keel/core";
import { askForPage, siteOf } from "./ask";

type Request = Parameters<typeof webHooks.login.run>[0];
type Login = { username: string; password: string };

/** Requests that meet the same challenge at the same time share one question. */
const open = new WeakMap<WebBuffer, Map<string, Promise<Login | undefined>>>();

async function ask(who: string, { realm, url, proxy }: Request): Promise<Login> {
  const warning = !proxy && url.startsWith("http:") ? ", sent unencrypted" : "";
  const named = realm ? ` (“${realm.slice(0, 80)}”)` : "";
  const username = await promptForString(`${who}${named} wants a login. User name`, { history: false });
  return { username, password: await promptForString(`Password for ${who}${warning}`, { secret: true }) };
}

export function askLogin(request: Request, buffer: WebBuffer): Promise<Login | undefined> | undefined {
  const { url, realm, proxy, forPage } = request;
  // An image from another host could otherwise ask for the password of the page that shows it.
  if (!proxy && !forPage && URL.parse(url)?.hostname !== URL.parse(buffer.url)?.hostname) return undefined;
  const who = proxy ? `Proxy ${proxy}` : siteOf(url);
  const questions = open.get(buffer) ?? new Map<string, Promise<Login | undefined>>();
  open.set(buffer, questions);
  const key = `${who} ${realm}`;
  const answer = questions.get(key) ?? askForPage(buffer, () => ask(who, request)).finally(() => questions.delete(key));
  questions.set(key, answer);
  return answer;
}
