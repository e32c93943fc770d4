import {
  confirm,
  definePageModule,
  endsWithin,
  type Frame,
  ignore,
  onPageMessage,
  type WebBuffer,
  whileBlocked,
  z,
} from "keel/core";
import { askForPage } from "./ask";
import type { LeavePage } from "./protocol";

const page = definePageModule<LeavePage>(new URL("./leave.page.ts", import.meta.url));
const patienceMs = 1000;

const isWeb = (frame: Frame): boolean => !frame.partition.startsWith("scheme-app");

export function watchLeaving(frame: Frame): void {
  if (isWeb(frame)) frame.documentAdded.on((document) => document.isTop && page.in(document).watch().catch(ignore));
}

// The page stands still for as long as the print dialog is open, and answers again after it.
onPageMessage("keel:printing", z.null(), (_, buffer, { frame }) =>
  whileBlocked(
    buffer,
    Bun.sleep(200).then(() => frame.ping()),
  ),
);

async function objects({ frame, failed }: WebBuffer): Promise<boolean> {
  if (!frame || !isWeb(frame) || failed || frame.unresponsive || frame.navigating) return false;
  let objection = false;
  const answers = [...frame.documents].map(async (document) => {
    if ((await page.in(document).objects().catch(ignore)) === true) objection = true;
  });
  await endsWithin(Promise.all(answers), patienceMs);
  return objection;
}

/** Whether a page may go: it does not object, or the user overrules it. */
export async function mayLeave(buffer: WebBuffer, verb: "Leave" | "Close"): Promise<boolean> {
  if (buffer.setting("pageDialogs") !== "ask" || !(await objects(buffer))) return true;
  const question = `${verb} “${buffer.title.slice(0, 60)}”? What you have entered may not be saved.`;
  return (await askForPage(buffer, () => confirm(question), { now: true })) ?? false;
}
