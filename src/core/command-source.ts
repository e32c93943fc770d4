import type { Buffer } from "./buffer";
import { findMethod, listCommands, type Method } from "./command";
import { keysByCommand } from "./lookup";
import type { Source } from "./source";

/** The commands that apply in these buffers, with their keys in the first. Those of a higher `rank` come first. */
export function commandSource(
  buffers: readonly [Buffer, ...Buffer[]],
  rank: (command: Method) => number = () => 0,
): Source<Method> & { items: Method[] } {
  const keys = keysByCommand(buffers[0]);
  return {
    name: "Commands",
    items: listCommands()
      .flatMap(({ name }) => findMethod(name, buffers) ?? [])
      .filter(({ available }) => !available || buffers.some(available))
      .sort((a, b) => rank(b) - rank(a)),
    columns: [
      { name: "Command", text: ({ name }) => name, width: 3 },
      {
        name: "Keys",
        text: ({ name }) => keys.get(name)?.slice(0, 2).join(", ") ?? "",
        style: "keys",
        width: 2,
        searched: false,
      },
      { name: "What it does", text: ({ doc }) => doc, width: 6 },
    ],
  };
}
