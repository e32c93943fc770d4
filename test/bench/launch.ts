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
export async function timeLaunch(command, home, settleMs = 400) {
  const query = `?${++launches}`;
  const seen = new Promise((resolve) => {
    painted = (search) => search === query && resolve();
  });
  const start = performance.now();
  const child = await spawnOnDisplay(command(site.url(`/${query}`)), home);
  await Promise.race([seen, child.exited.then(() => Promise.reject(new Error(`${command("")[0]} exited`)))]);
  const time = performance.now() - start;
  await Bun.sleep(settleMs);
  child.kill();
  await child.exited;
  // Child processes outlive their parent by a moment, and would slow the next launch.
  await Bun.sleep(300);
  return time;
}
