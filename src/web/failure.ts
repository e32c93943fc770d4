import type { Notice } from "../core/buffer";
import { redraw } from "../core/redraw";
import type { WebBuffer } from "./buffer";
import { webHooks } from "./hooks";

interface Failure {
  /** Whether Chromium's error page has come. */
  readonly shown?: boolean;
  /** Chromium's network error, such as `ERR_CONNECTION_REFUSED`. */
  readonly code?: string;
}

const failures = new WeakMap<WebBuffer, Failure>();

const causes: [code: RegExp, cause: string][] = [
  [/NAME_NOT_RESOLVED|NAME_RESOLUTION/, "No host has that name."],
  [/INTERNET_DISCONNECTED|NETWORK_CHANGED|ADDRESS_UNREACHABLE/, "The network cannot be reached."],
  [/PROXY|SOCKS|TUNNEL/, "The proxy did not make the connection."],
  [/CONNECTION_REFUSED/, "The host refused the connection."],
  [/TIMED_OUT/, "The host took too long to answer."],
  [/CONNECTION_(RESET|CLOSED)|EMPTY_RESPONSE/, "The host closed the connection without an answer."],
  [/TOO_MANY_REDIRECTS/, "The site redirects without end."],
  [/BLOCKED_BY_CLIENT/, "A mode or a request hook blocked it."],
  [/UNSAFE_PORT/, "Chromium does not allow that port."],
  [/CERT_DATE/, "The site's certificate has expired, or is not valid yet."],
  [/CERT_COMMON_NAME/, "The site's certificate is for another host."],
  [/CERT_AUTHORITY/, "No trusted authority has signed the site's certificate."],
  [/CERT/, "The site's certificate cannot be trusted."],
  [/SSL/, "No secure connection could be made."],
  [/AUTH_CREDENTIALS/, "The site wants a login."],
  [/HTTP_RESPONSE_CODE|INVALID_RESPONSE/, "The server answered with an error and no page."],
];

function failureNotice(url: string, code = ""): Notice {
  const cause = causes.find(([pattern]) => pattern.test(code))?.[1] ?? "The page did not load.";
  return {
    title: `Cannot load ${URL.parse(url)?.host || url.slice(0, 100)}`,
    detail: code ? `${cause} (${code})` : cause,
    actions: [
      { label: "Reload", command: "reload-current-buffer" },
      { label: "Back", command: "history-backwards" },
    ],
  };
}

/** Says why a page did not load. The error page and the error's code are reported apart, in either order. */
export function explainFailure(buffer: WebBuffer, news: Failure): void {
  const { shown, code } = { ...failures.get(buffer), ...news };
  failures.set(buffer, { shown, code });
  if (!shown) return;
  buffer.notice = failureNotice(buffer.url, code);
  redraw();
  if (code) webHooks.loadFailed.emit(buffer, code);
}

export function forgetFailure(buffer: WebBuffer): void {
  failures.delete(buffer);
}
