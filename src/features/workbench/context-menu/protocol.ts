export type MenuContext = "all" | "page" | "frame" | "selection" | "link" | "editable" | "image" | "video" | "audio";

export interface MenuItem {
  readonly id: string;
  readonly title: string;
  readonly contexts: readonly MenuContext[];
}

export interface MenuMethods {
  /** Gives every frame's menu, now and later, these items. */
  show(items: readonly MenuItem[]): Promise<void>;
}
