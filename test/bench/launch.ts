import { endsWithin } from "../../src/core/time";
import { serveSite } from "../support/site";
import { spawnOnDisplay } from "./support";

let painted;
const site = serveSite({
  "/": "<h1>First page</h1><script>requestAnimationFrame(() => fetch('/painted' + location.search))</script>",
  "/painted": (request) => {
    painted(new URL(request.url).search);
    return "";
  },
});
let launches = 0;

/** Milliseconds from spawning `command(url)` to the first animation frame of the local page at `url`. */
export async function timeLaunch(command, home, { first = false } = {}) {
  const query = `?${++launches}`;
  const seen = new Promise((resolve) => {
    painted = (search) => search === query && resolve();
  });
  const start = performance.now();
  const child = await spawnOnDisplay(command(site.url(`/${query}`)), home);
  const shown = await endsWithin(seen, first ? 6000 : 30_000);
  const time = performance.now() - start;
  await Bun.sleep(first ? 2000 : 400);
  child.kill();
  await child.exited;
  // Child processes outlive their parent by a moment, and would slow the next launch.
  await Bun.sleep(300);
  // On its first start, qutebrowser opens pages of its own in front.
  if (!shown && !first) throw new Error(`${command("")[0]} showed no page`);
  return time;
}
