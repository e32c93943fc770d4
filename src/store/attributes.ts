// Extended attributes, in which Linux also keeps a file's access control list and security label.

import { dlopen } from "bun:ffi";

/** The kernel's limit for a list of names, and for a value. */
const largest = 2 ** 16;

const signatures = {
  listxattr: { args: ["ptr", "ptr", "u64"], returns: "i32" },
  getxattr: { args: ["ptr", "ptr", "ptr", "u64"], returns: "i32" },
  setxattr: { args: ["ptr", "ptr", "ptr", "u64", "i32"], returns: "i32" },
  removexattr: { args: ["ptr", "ptr"], returns: "i32" },
} as const;

type Libc = Record<keyof typeof signatures, (...args: (Buffer | number)[]) => number>;

function openLibc(): Libc | undefined {
  try {
    return dlopen("libc.so.6", signatures).symbols as unknown as Libc;
  } catch {
    // Not Linux.
    return undefined;
  }
}

const libc = openLibc();
const terminated = (text: string, encoding: "utf8" | "latin1"): Buffer => Buffer.from(`${text}\0`, encoding);

/** Names are bytes, which Latin-1 keeps as they are. */
function attributesOf({ listxattr, getxattr }: Libc, path: Buffer): Map<string, Buffer> {
  const room = Buffer.allocUnsafe(largest);
  const filled = (length: number): Buffer => Buffer.from(room.subarray(0, Math.max(0, length)));
  const names = filled(listxattr(path, room, largest))
    .toString("latin1")
    .split("\0")
    .filter(Boolean);
  return new Map(names.map((name) => [name, filled(getxattr(path, terminated(name, "latin1"), room, largest))]));
}

/** Gives `target` the attributes of `source`, and no others. Returns whether the system allowed all of that. */
export function copyAttributes(source: string, target: string): boolean {
  if (!libc) return true;
  const path = terminated(target, "utf8");
  const wanted = attributesOf(libc, terminated(source, "utf8"));
  const present = attributesOf(libc, path);
  return [...new Set([...wanted.keys(), ...present.keys()])].every((name) => {
    const [key, value] = [terminated(name, "latin1"), wanted.get(name)];
    if (!value) return libc.removexattr(path, key) === 0;
    return present.get(name)?.equals(value) || libc.setxattr(path, key, value, value.length, 0) === 0;
  });
}
