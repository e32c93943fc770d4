import { expect, test } from "bun:test";
import { coalesced } from "../../src/core/time";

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
