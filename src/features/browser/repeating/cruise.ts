import {
  arg,
  currentWebBuffer,
  defineCommand,
  defineSetting,
  hooks,
  ignore,
  panesOf,
  type WebBuffer,
  z,
} from "keel/core";
import { scrollPage } from "../navigation/index";
import { defineProcessMode } from "./process";

declare module "keel/core" {
  interface FeatureSettings {
    cruiseControlStep: number;
  }
}

defineSetting({
  name: "cruiseControlStep",
  doc: "How much speed one step of cruise-control-mode adds, in pixels a second.",
  schema: z.number().positive(),
  default: 30,
});

interface Cruise {
  /** In steps; below zero is upward. */
  velocity: number;
  /** The part of a pixel that is still to be scrolled. */
  owed: number;
  last: number;
  readonly wake: () => void;
}

const tickSeconds = 1 / 40;
const cruises = new WeakMap<WebBuffer, Cruise>();
const isMoving = (buffer: WebBuffer): boolean => !!cruises.get(buffer)?.velocity && panesOf(buffer).length > 0;

defineProcessMode<WebBuffer>({
  name: "cruise-control-mode",
  doc: "Let the page scroll by itself, at a speed that keys change.",
  kind: "web-buffer",
  label: (buffer) => `cruise ${cruises.get(buffer)?.velocity ?? 0}`,
  keys: {
    "cua emacs vi-normal": { escape: "cruise-control-mode", "0": "velocity-zero" },
    cua: { down: "velocity-incf", up: "velocity-decf" },
    emacs: { n: "velocity-incf", p: "velocity-decf" },
    "vi-normal": { J: "velocity-incf", K: "velocity-decf" },
  },
  trigger(buffer, wake) {
    cruises.set(buffer, { velocity: 1, owed: 0, last: performance.now(), wake });
    wake();
    return hooks.layoutChanged.on(wake);
  },
  every: (buffer) => (isMoving(buffer) ? tickSeconds : undefined),
  when: isMoving,
  async action(buffer) {
    const cruise = cruises.get(buffer);
    if (!cruise) return;
    // By the time that has passed, so that a slow page scrolls as fast; but a pause is not made up for.
    const seconds = Math.min((performance.now() - cruise.last) / 1000, 0.2);
    cruise.last = performance.now();
    cruise.owed += cruise.velocity * buffer.setting("cruiseControlStep") * seconds;
    const pixels = Math.trunc(cruise.owed);
    cruise.owed -= pixels;
    if (pixels) await scrollPage(buffer, { axis: "y", amount: pixels, unit: "pixels" }).catch(ignore);
  },
});

const changes: [name: string, doc: string, change: (velocity: number, count: number) => number][] = [
  ["velocity-incf", "Scroll a step faster downward.", (velocity, count) => velocity + count],
  ["velocity-decf", "Scroll a step slower; past standing still, upward.", (velocity, count) => velocity - count],
  ["velocity-zero", "Stand still, but stay in cruise control.", () => 0],
];

for (const [name, doc, change] of changes) {
  defineCommand({
    name,
    doc,
    mode: "cruise-control-mode",
    args: { count: arg.count() },
    run({ count }) {
      const cruise = cruises.get(currentWebBuffer());
      if (cruise) cruise.velocity = change(cruise.velocity, count);
      cruise?.wake();
    },
  });
}
