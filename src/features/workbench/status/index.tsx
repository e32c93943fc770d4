import {
  type Buffer,
  bufferTree,
  defineStatusSection,
  isTextBuffer,
  isWebBuffer,
  type Markup,
  modes,
  onClick,
  schemeOf,
  type WebBuffer,
} from "keel/core";
import css from "./status.css" with { type: "text" };

/** The tabs around the current buffer's that are drawn. */
const mostTabs = 7;

const icons = {
  back: "M9.5 3 4.5 8l5 5",
  forward: "m6.5 3 5 5-5 5",
  reload: "M13 8a5 5 0 1 1-1.6-3.7M13 2.5v3h-3",
  stop: "m4 4 8 8m0-8-8 8",
  secure: "M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5",
  insecure: "M8 2.5 14 13H2zM8 6.5v3m0 1.7v.1",
  local: "M4 2h5l3 3v9H4zM9 2v3h3",
};

function Icon({ name, label }: { name: keyof typeof icons; label: string }): Markup {
  return (
    <svg viewBox="0 0 16 16" role="img" aria-label={label} class={name}>
      <title>{label}</title>
      <path d={icons[name]} />
    </svg>
  );
}

function Security({ buffer }: { buffer: WebBuffer }): Markup {
  const url = URL.parse(buffer.url);
  if (buffer.failed) return <Icon name="insecure" label="The page did not load" />;
  if (buffer.variables.get("certificate-error")) return <Icon name="insecure" label="Not secure: bad certificate" />;
  if (url?.protocol === "https:") return <Icon name="secure" label="Secure connection" />;
  const local =
    schemeOf(buffer.url) ||
    url?.protocol === "about:" ||
    /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url?.hostname ?? "");
  return local ? <Icon name="local" label="On this machine" /> : <Icon name="insecure" label="Not secure" />;
}

/** The host stands out. It stays in its ASCII form, without any user name, so that it cannot pose as another. */
function Address({ url }: { url: string }): Markup {
  const parsed = URL.parse(url);
  if (!parsed?.host) return <span class="clip">{url.slice(0, 500)}</span>;
  return (
    <span class="clip muted">
      {parsed.protocol === "https:" ? "" : `${parsed.protocol}//`}
      <b>{parsed.host}</b>
      {(parsed.pathname + parsed.search + parsed.hash).replace(/^\/$/, "").slice(0, 500)}
    </span>
  );
}

defineStatusSection({
  name: "buttons",
  order: 20,
  css,
  render: (buffer) => {
    if (!isWebBuffer(buffer)) return null;
    const loading = buffer.progress !== undefined;
    return (
      <>
        <button type="button" {...onClick(["history-backwards"])}>
          <Icon name="back" label="Back" />
        </button>
        <button type="button" {...onClick(["history-forwards"])}>
          <Icon name="forward" label="Forward" />
        </button>
        <button type="button" {...onClick([loading ? "stop-loading" : "reload-current-buffer"])}>
          {loading ? <Icon name="stop" label="Stop" /> : <Icon name="reload" label="Reload" />}
        </button>
      </>
    );
  },
});

defineStatusSection({
  name: "url",
  order: 30,
  render: (buffer) =>
    isWebBuffer(buffer) ? (
      <button type="button" {...onClick(["set-url"])}>
        <Security buffer={buffer} />
        <Address url={buffer.url} />
      </button>
    ) : (
      <button type="button" {...onClick(["switch-buffer"])}>
        <Icon name="local" label="Text" />
        <span class="clip path">
          <bdi>{buffer.location || buffer.title}</bdi>
        </span>
      </button>
    ),
});

defineStatusSection({
  name: "tabs",
  order: 50,
  render: (current) => {
    const all = bufferTree().map(({ buffer }) => buffer);
    const place = all.indexOf(current);
    const first = Math.max(0, Math.min(place - (mostTabs >> 1), all.length - mostTabs));
    return (
      <>
        {all.slice(first, first + mostTabs).map((buffer, index) => (
          <button
            type="button"
            class={`clip tab ${["current", "near"][Math.abs(first + index - place)] ?? "far"}`}
            title={buffer.title}
            {...onClick(["switch-buffer", buffer.id], ["delete-buffer", buffer.id])}
          >
            {isTextBuffer(buffer) && buffer.modified && !buffer.temporary ? "● " : ""}
            {buffer.title.slice(0, 80)}
          </button>
        ))}
        {all.length > mostTabs && (
          <button type="button" class="more" {...onClick(["switch-buffer"])}>
            {all.length} open
          </button>
        )}
      </>
    );
  },
});

function modeLabels(buffer: Buffer): string[] {
  const labels = buffer.modes.map((name) => {
    const label = modes.find(name)?.label ?? name.replace(/-mode$/, "");
    return typeof label === "function" ? label(buffer) : label;
  });
  return [buffer.nosave && "nosave", ...labels.reverse()].filter((label): label is string => !!label);
}

defineStatusSection({
  name: "modes",
  order: 80,
  render: (buffer) => modeLabels(buffer).map((label) => <span>{label}</span>),
});

defineStatusSection({
  name: "progress",
  order: 90,
  render: (buffer) =>
    isWebBuffer(buffer) &&
    buffer.progress !== undefined && <span role="progressbar" style={`width: ${buffer.progress * 100}%`} />,
});
