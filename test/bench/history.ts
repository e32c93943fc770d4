import { Database } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { migrations } from "../../src/features/browser/history/schema";
import { migrate } from "../../src/store/database";
import { keysFor, scratch, startKeel } from "../support/keel";
import { keyToPaint, percentile } from "./support";

let seed = 4;
const random = () => {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647;
};
/** As in real text, the n-th item turns up about 1/n as often as the first. */
const zipf = (list) => list[Math.floor(list.length ** random()) - 1];

const syllables = [..."tnsrhldcmpfgwybvk"].flatMap((consonant) => [..."eaoiu"].map((vowel) => consonant + vowel));
const word = () => Array.from({ length: 2 + Math.floor(random() * 3) }, () => zipf(syllables)).join("");
const words = [
  ..."the and news issue search release guide browser".split(" "),
  ...Array.from({ length: 50_000 }, word),
];
const hosts = ["github.com", "en.wikipedia.org", ...Array.from({ length: 5000 }, () => `www.${word()}.com`)];

/** A home whose default profile has `count` generated pages in its history. */
export function homeWithHistory(count) {
  const home = scratch();
  mkdirSync(join(home, "data/keel/default"), { recursive: true });
  using database = new Database(join(home, "data/keel/default/keel.sqlite"));
  database.run(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -200000;
    CREATE TABLE schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL)`);
  migrate(database, "history", migrations);
  const insert = database.query(
    "INSERT INTO history_pages SELECT -(value ->> 0), value ->> 1, value ->> 2, 1, value ->> 0 FROM json_each(?)",
  );
  const now = Date.now();
  for (let done = 0; done < count; done += 50_000) {
    const page = (_, index) => [
      now - (done + index) * 60_000,
      `https://${zipf(hosts)}/${zipf(words)}/${zipf(words)}-${done + index}`,
      Array.from({ length: 5 }, () => zipf(words)).join(" "),
    ];
    insert.run(JSON.stringify(Array.from({ length: Math.min(50_000, count - done) }, page)));
  }
  database.run("INSERT INTO history_nodes (url, title) SELECT url, title FROM history_pages LIMIT 100000");
  return home;
}

/** Common and rare words, several together, a whole address, and text that nothing has. */
export const inputs = [
  "github issue",
  "wikipedia browser guide",
  `${words[300]} news`,
  words[30_000],
  `${hosts[900]}/${words[40]}`,
  "https://example.org/no/such",
  "qzx jq",
];

/** Types into set-url, and times each key until the history's rows for it are painted. */
export async function timeSuggestions(count, most) {
  const keel = await startKeel({ window: true, home: homeWithHistory(count) });
  // Rows that come after the first drawing are late by this much more.
  await keel.eval(`globalThis.waits = [];
    hooks.promptOpened.on((prompt) => {
      const history = prompt.sources.find(({ source }) => source.name === "History");
      const { update } = history;
      history.update = function (input, signal) {
        const wait = { drawn: undefined, late: 0 };
        if (/\\S$/.test(input)) waits.push(wait);
        setImmediate(() => { wait.drawn = performance.now() });
        const { suggestionsChanged } = Object.getPrototypeOf(prompt);
        prompt.suggestionsChanged = () => {
          // With no rows to show, the search runs on unseen.
          if (!history.stale && !wait.done && history.items.length > 0 && wait.drawn) wait.late = performance.now() - wait.drawn;
          wait.done ||= !history.stale;
          suggestionsChanged.call(prompt);
        };
        return update.call(this, input, signal);
      };
    })`);
  const times = [];
  for (const input of inputs) {
    await keel.keys("M-l");
    await keel.waitFor("!!currentPrompt()");
    await keel.settled();
    // A space changes no row, so it goes with the next letter.
    times.push(...(await keyToPaint(keel, keysFor(input).split(/(?<!space) /), "#suggestions")));
    await keel.press("escape");
  }
  const waits = await keel.eval("waits.map(({ late }) => late)");
  await keel.stop();
  const value = percentile(
    times.map((time, index) => time + waits[index]),
    0.95,
  );
  const name = `Key to repainted suggestions, ${count.toLocaleString("en")} history entries (p95)`;
  return { name, value, unit: "ms", target: `${most} ms`, met: value <= most };
}
