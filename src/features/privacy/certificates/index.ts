// A bad certificate fails the load. An exception covers one host and port, while that is the page's own.

import {
  arg,
  choose,
  confirm,
  currentWebBuffer,
  defineCommand,
  defineSetting,
  echo,
  type Frame,
  ignore,
  type Protocol,
  reportError,
  UserError,
  type WebBuffer,
  webHooks,
  z,
} from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    certificateExceptions: string[];
  }
}

defineSetting({
  name: "certificateExceptions",
  doc: "Hosts whose bad certificates are accepted, each with its port unless that is 443.",
  schema: z.array(z.string()),
  default: [],
});

/** The exceptions made in this run, apart for nosave buffers. */
const accepted = { saved: new Set<string>(), nosave: new Set<string>() };
/** Chromium keeps a connection once it is accepted, and then reports nothing. So a host never looks secure again. */
const distrusted = new Set<string>();
/** The frames in which Keel, and not Chromium, decides about certificates. */
const overridden = new WeakSet<Frame>();

const acceptedFor = ({ nosave }: WebBuffer): Set<string> => (nosave ? accepted.nosave : accepted.saved);

function secureHost(url: string): string {
  const parsed = URL.parse(url);
  return parsed && /^(https|wss):$/.test(parsed.protocol) ? parsed.host : "";
}

function isExcepted(buffer: WebBuffer, url: string): boolean {
  const host = secureHost(url);
  return !!host && (acceptedFor(buffer).has(host) || buffer.setting("certificateExceptions").includes(host));
}

/** Keel decides only on a page that has an exception: what it refuses gets no error page, unlike what Chromium does. */
async function prepare(frame: Frame | undefined, buffer: WebBuffer, url: string): Promise<void> {
  const override = isExcepted(buffer, url);
  if (!frame || override === overridden.has(frame)) return;
  if (override) overridden.add(frame);
  else overridden.delete(frame);
  const { cdp } = frame;
  await Promise.all([
    cdp.send("Security.enable"),
    cdp.send("Security.setOverrideCertificateErrors", { override }),
  ]).catch(ignore);
}

async function judge(
  { eventId, requestURL }: Protocol.Security.CertificateErrorEvent,
  frame: Frame,
  buffer: WebBuffer,
): Promise<void> {
  const allowed = isExcepted(buffer, requestURL);
  const { navigating, top } = frame;
  if (allowed) distrusted.add(secureHost(requestURL));
  await frame.cdp.send("Security.handleCertificateError", { eventId, action: allowed ? "continue" : "cancel" });
  if (allowed || !navigating) return;
  // If this ended a navigation, Chromium is left to refuse it again, so that the user sees why.
  await buffer.loaded();
  if (buffer.frame?.top === top) await buffer.load(requestURL);
}

webHooks.frameCreated.on("certificate exceptions", (frame, buffer) => {
  frame.cdp.on("Security.certificateError", (event) => void judge(event, frame, buffer).catch(ignore));
  return prepare(frame, buffer, buffer.url);
});

webHooks.beforeLoad.on("certificate exceptions", async (url, buffer) => {
  await prepare(buffer.frame, buffer, url);
  return url;
});

webHooks.navigated.on("certificate exceptions", (buffer, { url, failed }) => {
  buffer.variables.set("certificate-error", distrusted.has(secureHost(url)));
  return failed || prepare(buffer.frame, buffer, url);
});

webHooks.loadFailed.on("certificate exceptions", (buffer, code) => {
  const { frame, notice, url } = buffer;
  if (!code.startsWith("ERR_CERT") || !frame || !notice) return;
  // A link or a redirect led to a host that has an exception.
  if (isExcepted(buffer, url) && !overridden.has(frame)) return void buffer.load(url).catch(reportError);
  buffer.notice = {
    title: `The connection to ${secureHost(url)} is not secure`,
    detail: `${notice.detail} Someone may be posing as the site. add-certificate-exception goes on regardless.`,
    actions: [...notice.actions.toReversed(), { label: "Accept the risk…", command: "add-certificate-exception" }],
  };
});

defineCommand({
  name: "add-certificate-exception",
  doc: "Accept this host's bad certificate until Keel exits, and load the page.",
  mode: "document-mode",
  args: { sure: arg.boolean("Accept the risk").optional() },
  run: async ({ sure }) => {
    const buffer = currentWebBuffer();
    const { url, failed } = buffer;
    const host = secureHost(url);
    if (!host || !failed) throw new UserError("This page has no certificate error");
    if (!(sure ?? (await confirm(`Accept ${host}'s bad certificate? Others may then read what you send to it.`))))
      return;
    acceptedFor(buffer).add(host);
    await buffer.load(url);
  },
});

defineCommand({
  name: "remove-certificate-exception",
  doc: "Pick a host whose bad certificate was accepted, and refuse new connections to it.",
  args: { host: arg.string("Host").optional() },
  run: async (given) => {
    const hosts = [...accepted.saved.union(accepted.nosave)];
    if (hosts.length === 0) throw new UserError("No exception has been added");
    const host = given.host ?? (await choose("Remove exception", hosts));
    if (!hosts.includes(host)) throw new UserError(`${host} has no exception`);
    accepted.saved.delete(host);
    accepted.nosave.delete(host);
    echo(`${host} has no exception any more`);
  },
});
