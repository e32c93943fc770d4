import type { Child } from "hono/jsx";
import type { Buffer } from "../../core/buffer";
import type { Undo } from "../../core/owner";
import { Registry } from "../../core/registry";

export interface KeyMenu {
  readonly name: string;
  /** The menu for the keys typed so far, which may be none; or nothing. Each element takes one column. */
  render(buffer: Buffer, sequence: string): Child;
}

const keyMenus = new Registry<KeyMenu>("key menu");

/** Adds a menu that shows at once, in place of the list of a prefix's continuations. */
export function defineKeyMenu(menu: KeyMenu): Undo {
  return keyMenus.add(menu);
}

export function renderKeyMenu(buffer: Buffer, sequence: string): Child {
  return keyMenus
    .list()
    .map((menu) => menu.render(buffer, sequence))
    .find(Boolean);
}
