// Finds what to label in all of a page's documents, and clicks it.

import {
  clickMouse,
  currentBuffer,
  definePageModule,
  endsWithin,
  fromDocument,
  ignore,
  linkTarget,
  moveMouse,
  type PageDocument,
  startsLoad,
  UserError,
  type WebBuffer,
  webHooks,
  z,
} from "keel/core";
import { revealListeners, revealRoots } from "./hidden";
import type { Hint } from "./hooks";
import type { HintKind, HintsPage, Point } from "./protocol";

export interface Target extends Hint {
  readonly id: number;
  /** In the coordinates of the outermost document that has been reached so far. */
  readonly point: Point;
  readonly isEntered: boolean;
}

type Where = Parameters<HintsPage["collect"]>[2];

export const page = definePageModule<HintsPage>(new URL("./hints.page.ts", import.meta.url));

// Once hints are in use, the page on screen gets the module ahead of the key.
webHooks.loaded.on("ready for hints", (buffer) => {
  const top = buffer === currentBuffer() && buffer.frame?.top;
  if (top) page.in(top).countSuspects().catch(ignore);
});

const routingLimitMs = 3000;
const number = z.number();
const pointSchema = z.object({ x: number, y: number });
const foundSchema = z.array(
  z.union([
    pointSchema.extend({ role: z.string(), text: z.string(), url: z.string(), isEntered: z.boolean() }),
    z.object({ frameId: z.string(), area: z.object({ left: number, top: number, right: number, bottom: number }) }),
  ]),
);

async function findIn(document: PageDocument, kind: HintKind, frameIds: string[], where: Where) {
  const hints = page.in(document);
  const hidden = hints.hide();
  await Promise.all([hidden, kind === "clickable" && revealListeners(document, hidden).catch(ignore)]);
  for (let depth = 0; ; depth++) {
    const [found, suspects] = await Promise.all([hints.collect(kind, frameIds, where), hints.countSuspects()]);
    if (depth === 3 || !suspects || !(await revealRoots(document).catch(ignore))) return foundSchema.parse(found);
  }
}

/** What can be labelled, in document order. With `anywhere`, also what is out of view. */
export async function findTargets(buffer: WebBuffer, kind: HintKind, anywhere = false): Promise<Target[]> {
  const { frame } = await buffer.focusedDocument();
  const iframes = [...frame.documents].filter(({ isTop }) => !isTop);
  const parents = await Promise.all(iframes.map((iframe) => fromDocument(iframe, iframe.parent())));

  async function within(document: PageDocument, where: Where): Promise<Target[]> {
    const children = iframes.filter((_, index) => parents[index] === document);
    const found = await findIn(
      document,
      kind,
      children.map(({ frameId }) => frameId),
      where,
    );
    const lists = found.map((item, id): Target[] | Promise<Target[] | undefined> => {
      if ("role" in item) {
        const { role, text, x, y, isEntered } = item;
        const enter = (): Promise<void> => enterTarget(document, id);
        return [
          { role, text, url: linkTarget(item.url, buffer.url) ?? "", document, id, point: { x, y }, enter, isEntered },
        ];
      }
      const child = children.find(({ frameId }) => frameId === item.frameId);
      return child ? fromDocument(child, lifted(child, document, anywhere ? where : item.area)) : [];
    });
    return (await Promise.all(lists)).flatMap((list) => list ?? []);
  }

  async function lifted(child: PageDocument, parent: PageDocument, where: Where): Promise<Target[]> {
    const targets = await within(child, where);
    if (anywhere || targets.length === 0) return targets;
    const points = await page.in(parent).lift(
      child.frameId,
      targets.map(({ point }) => point),
    );
    return targets.flatMap((target, index) => (points[index] ? { ...target, point: points[index] } : []));
  }

  const all = frame.top ? await within(frame.top, anywhere ? "anywhere" : "view") : [];
  return kind === "link" ? all.filter(({ url }) => url) : all;
}

async function enterTarget(document: PageDocument, id: number): Promise<void> {
  await page.in(document).enter(id);
  document.frame.focused = document;
}

async function locate({ document, id }: Target): Promise<Point | undefined> {
  let point = await page.in(document).locate(id);
  for (let inner = document; point && !inner.isTop; ) {
    const outer = await inner.parent();
    if (!outer) return undefined;
    point = (await page.in(outer).lift(inner.frameId, [point]))[0] ?? undefined;
    inner = outer;
  }
  return pointSchema.safeParse(point).data;
}

/** Chromium routes the mouse by what it last drew, so until it has caught up, a click meant for an iframe misses it. */
async function pointInto(document: PageDocument, point: Point): Promise<void> {
  const hints = page.in(document);
  await hints.awaitPointer();
  for (const deadline = Date.now() + routingLimitMs; Date.now() < deadline; await Bun.sleep(20)) {
    await moveMouse(document.frame, point);
    if (await hints.hasPointer()) return;
  }
}

/** Clicks with real input events. A scrollable box or an editor is only entered. */
export async function activate(target: Target): Promise<void> {
  const { document } = target;
  const { frame } = document;
  if (target.isEntered) return target.enter();
  const point = await locate(target).catch(ignore);
  if (!point) throw new UserError(`That ${target.role === "generic" ? "element" : target.role} is covered or has gone`);
  if (document.cdp !== frame.cdp) await endsWithin(pointInto(document, point), routingLimitMs);
  await frame.awaitAnswer(clickMouse(frame, point));
  // The next keys depend on the page's report of the field that the click focused.
  if (!target.url && !frame.navigating) await frame.awaitAnswer(document.evaluate("0"));
}

/** For scripts: scrolls to the element, clicks it, and waits for the page that the click asks for, if any. */
export async function activateAndWait(target: Target, buffer: WebBuffer): Promise<void> {
  const { document, id } = target;
  await startsLoad(document.frame, document, async () => {
    if (!document.isTop) await page.in(document).centre(id);
    await activate(target);
  });
  if (!buffer.deleted) await buffer.loaded();
}
