import type { ShellApi } from "keel/page";
import type { MenuItem, MenuMethods } from "./protocol";

interface Click {
  readonly menuItem: { id: string };
  readonly linkURL?: string;
  readonly srcURL?: string;
  readonly selectionText?: string;
}

interface MenuFrame extends HTMLElement {
  readonly contextMenus: {
    create(item: MenuItem): Promise<void>;
    removeAll(): Promise<void>;
    addEventListener(type: "click", listener: (click: Click) => void): void;
    removeEventListener(type: "click", listener: (click: Click) => void): void;
  };
}

export default function menus(shell: ShellApi<MenuFrame>): MenuMethods {
  let items: readonly MenuItem[] = [];
  let updates = Promise.resolve();

  function fill(frames: Iterable<MenuFrame>): Promise<void> {
    const refill = async ({ contextMenus }: MenuFrame): Promise<void> => {
      await contextMenus.removeAll();
      for (const item of items) await contextMenus.create(item);
    };
    updates = updates.then(async () => void (await Promise.allSettled([...frames].map(refill))));
    return updates;
  }

  shell.onFrame((frame, id) => {
    const onClick = ({ menuItem, linkURL, srcURL, selectionText }: Click): void =>
      shell.send("keel:context-menu", {
        frame: id,
        label: menuItem.id,
        link: linkURL,
        source: srcURL,
        selection: selectionText,
      });
    frame.contextMenus.addEventListener("click", onClick);
    void fill([frame]);
    return () => frame.contextMenus.removeEventListener("click", onClick);
  });

  return {
    show(wanted) {
      items = wanted;
      return fill(document.querySelectorAll<MenuFrame>("controlledframe"));
    },
  };
}
