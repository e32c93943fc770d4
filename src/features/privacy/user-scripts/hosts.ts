// Which hosts a script's requests may reach.

import { confirm, defineTables, UserError } from "keel/core";
import { askForPage } from "../../browser/dialogs/index";
import type { World } from "./calls";

const database = defineTables("user-script-hosts", [
  "CREATE TABLE user_script_hosts (script TEXT NOT NULL, host TEXT NOT NULL, allowed INTEGER NOT NULL, PRIMARY KEY (script, host))",
]);

/** The questions that are open, and the answers that were given in nosave buffers. */
const answers = new Map<string, Promise<boolean | undefined>>();

function answerFor({ script, buffer }: World, host: string): Promise<boolean | undefined> | boolean {
  const [stored] = database()
    .query("SELECT allowed FROM user_script_hosts WHERE script = ? AND host = ?")
    .values(script.id, host);
  if (stored) return !!stored[0];
  const key = JSON.stringify([script.id, host, buffer.nosave]);
  const ask = async (): Promise<boolean | undefined> => {
    const allowed = await askForPage(buffer, () =>
      confirm(`Let the script ${script.name} reach ${host}, with your cookies?`),
    );
    if (allowed === undefined || !buffer.nosave) answers.delete(key);
    if (allowed !== undefined && !buffer.nosave)
      database().run("INSERT OR REPLACE INTO user_script_hosts VALUES (?, ?, ?)", [script.id, host, allowed]);
    return allowed;
  };
  const answer = answers.get(key) ?? ask();
  answers.set(key, answer);
  return answer;
}

/** A script reaches its page's own host, and those of its `@connect` lines with their subdomains. With no such line it asks. */
export async function vetHost(world: World, { hostname }: URL): Promise<void> {
  const names = (world.script.header.fields.connect ?? []).map((name) => name.toLowerCase().replace(/^\*\./, ""));
  const isNamed = (name: string): boolean => name === "*" || hostname === name || hostname.endsWith(`.${name}`);
  if (hostname === URL.parse(world.origin)?.hostname || names.some(isNamed)) return;
  if (names.length > 0) throw new UserError(`No @connect line allows ${hostname}`);
  if (!(await answerFor(world, hostname)))
    throw new UserError(`Its request to ${hostname} was refused; forget-user-script-hosts lets it ask again`);
}

/** Returns how many answers there were. */
export function forgetHosts(): number {
  const { size } = answers;
  answers.clear();
  return size + database().run("DELETE FROM user_script_hosts").changes;
}
