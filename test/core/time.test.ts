import { expect, test } from "bun:test";
import { coalesced, endsWithin } from "../../src/core/time";

test("calls during a run share one more run, which a failure does not stop", async () => {
  const runs = [];
  const started = Promise.withResolvers();
  const first = Promise.withResolvers();
  let value = 1;
  const update = coalesced(async () => {
    runs.push(value);
    started.resolve();
    if (runs.length === 1) await first.promise;
  });
  const failed = update().catch(({ message }) => message);
  await started.promise;
  const later = [2, 3, 4].map((next) => {
    value = next;
    return update();
  });
  first.reject(new Error("no"));
  await Promise.all(later);
  expect([await failed, runs]).toEqual(["no", [1, 4]]);
});

test("an answer that came while Keel itself stood still is not late", async () => {
  const answer = Promise.withResolvers();
  const inTime = Promise.withResolvers();
  const listen = (data) => Bun.udpSocket({ hostname: "127.0.0.1", socket: { data } });
  const near = await listen(answer.resolve);
  const far = await listen(() => {
    inTime.resolve(endsWithin(answer.promise, 1));
    far.send("answer", near.port, "127.0.0.1");
    Bun.sleepSync(30);
  });
  near.send("question", far.port, "127.0.0.1");
  expect(await inTime.promise).toBe(true);
  near.close();
  far.close();
});
