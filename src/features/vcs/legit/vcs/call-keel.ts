// The far end of the channel: passes Git's request on, and waits. No answer, as when Keel has gone, is a failure.

import { connect } from "node:net";
import { resolve } from "node:path";

const [from = "", first, second] = process.argv.slice(2);
const editing = first === "--edit" && second !== undefined;
/** ssh sets it to `confirm` for a yes or no, and to `none` for a notice that it ends by killing this process. */
const kind = process.env.SSH_ASKPASS_PROMPT;
const socket = connect(process.env.KEEL_CALLER_SOCKET ?? "");

process.exitCode = 1;
socket.write(`${JSON.stringify(editing ? { file: resolve(from, second) } : { question: first, kind })}\n`);
socket.on("error", ({ message }) => console.error(`Cannot reach Keel: ${message}`));
socket.on("data", (answer) => {
  process.exitCode = 0;
  if (!editing) process.stdout.write(answer);
});
