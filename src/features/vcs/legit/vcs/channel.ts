// Makes the attendant Git's editor and askpass program, through a private socket that lasts for one command.

import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { privateFolder } from "./program";
import type { Attendant } from "./types";

const caller = join(import.meta.dir, "call-keel");

export async function openChannel(attendant: Attendant): Promise<{ env: Record<string, string> } & Disposable> {
  const folder = privateFolder();
  const path = join(folder.path, "socket");
  const answer = async (request: string, socket: Socket): Promise<string> => {
    const { file, question = "", kind } = JSON.parse(request) as { file?: string; question?: string; kind?: string };
    if (kind === "none") {
      await once(socket, "close").finally(attendant.notify(question));
      return "";
    }
    if (file === undefined) return attendant.ask(question, kind === "confirm");
    await attendant.edit(file);
    return "";
  };
  const server = createServer((socket) => {
    socket.on("error", () => socket.destroy());
    createInterface({ input: socket })
      .on("error", () => socket.destroy())
      .once("line", (request) =>
        answer(request, socket).then(
          (text) => socket.end(`${text}\n`),
          () => socket.end(),
        ),
      );
  });
  await once(server.listen(path), "listening");
  // Git gives an editor's name to the shell, so the path goes in a variable, where it needs no quoting.
  const editor = '"$KEEL_CALLER" --edit';
  return {
    env: {
      KEEL_CALLER: caller,
      KEEL_CALLER_BUN: process.execPath,
      KEEL_CALLER_SOCKET: path,
      GIT_EDITOR: editor,
      GIT_SEQUENCE_EDITOR: editor,
      GIT_ASKPASS: caller,
      SSH_ASKPASS: caller,
      SSH_ASKPASS_REQUIRE: "force",
    },
    [Symbol.dispose]() {
      server.close();
      folder[Symbol.dispose]();
    },
  };
}
