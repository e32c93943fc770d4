import {
  currentProfile,
  defineCommand,
  hooks,
  isTextBuffer,
  isWebBuffer,
  openUrl,
  prompt,
  run,
  setting,
  UserError,
} from "keel";

interface Closed {
  readonly title: string;
  readonly location: string;
  reopen(): Promise<unknown>;
}

const kept = 100;
let closed: Closed[] = [];

hooks.bufferDeleted.on("remember for reopen-buffer", (buffer) => {
  const { title, location } = buffer;
  let reopen: Closed["reopen"];
  if (isTextBuffer(buffer) && buffer.file && !buffer.temporary) {
    const { file } = buffer;
    reopen = () => run("find-file", file);
  } else if (
    isWebBuffer(buffer) &&
    buffer.url !== setting("newBufferUrl") &&
    (!buffer.nosave || currentProfile().nosave)
  ) {
    const { url, container } = buffer;
    reopen = () => openUrl(url, { where: "new", nosave: false, container });
  } else {
    return;
  }
  closed = [{ title, location, reopen }, ...closed.filter((other) => other.location !== location)].slice(0, kept);
});

defineCommand({
  name: "reopen-buffer",
  doc: "Pick buffers that were closed, and open them again.",
  run: async () => {
    if (closed.length === 0) throw new UserError("No buffer has been closed");
    const columns = [
      { name: "Title", text: ({ title }: Closed) => title },
      { name: "Location", text: ({ location }: Closed) => location },
    ];
    const chosen = await prompt({
      label: "Reopen",
      sources: [{ name: "Closed buffers", items: closed, columns, multiple: true }],
    });
    closed = closed.filter((entry) => !chosen.includes(entry));
    await Promise.all(chosen.map(({ reopen }) => reopen()));
  },
});
