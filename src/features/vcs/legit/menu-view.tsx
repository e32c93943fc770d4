import { activeBindings, type Buffer, bindingName, keysByCommand, type Markup, onClick } from "keel/core";
import { menuState, menus } from "./menus";

const columnLength = 5;

const dispatched = {
  "legit-stage-file": "Stage",
  "legit-unstage-file": "Unstage",
  "legit-discard-file": "Discard",
  "legit-undo-discard": "Bring back",
  "legit-refresh": "Refresh",
  "legit-process-log": "Process log",
};

interface Entry {
  readonly keys: string;
  readonly label: string;
  readonly option?: string;
}

/** `typed` is the part of an entry's keys that has been pressed already. */
function Columns({ title, entries, typed = "" }: { title: string; entries: Entry[]; typed?: string }): Markup {
  const columns = Object.values(Object.groupBy(entries, (_, index) => Math.floor(index / columnLength)));
  return (
    <>
      {columns.map((column, index) => (
        <div style="display: grid; gap: 3px; align-content: start">
          <b style="min-height: 1lh; color: var(--accent)">{index === 0 && title}</b>
          {column?.map(({ keys, label, option }) => (
            <span class="clip" style="cursor: pointer" {...onClick(["legit-menu-choose", keys.slice(typed.length)])}>
              <kbd>{keys.replaceAll(" ", "")}</kbd> {label}{" "}
              {option && (
                <span
                  style={
                    menuState.switches.has(option) ? "color: var(--success); font-weight: 700" : "color: var(--muted)"
                  }
                >
                  {option}
                </span>
              )}
            </span>
          ))}
        </div>
      ))}
    </>
  );
}

/** The menu of a prefix, with whatever the user has bound under it too. */
export function renderMenu(buffer: Buffer, sequence: string): Markup | undefined {
  const [prefix = "", typed] = sequence.split(" ");
  const menu = menus[prefix];
  if (!menu) return undefined;
  const actions = activeBindings(buffer).flatMap(({ sequence: bound, binding }): Entry[] => {
    if (!bound.startsWith(`${prefix} `) || binding[0 as keyof typeof binding] === "legit-switch") return [];
    const keys = bound.slice(prefix.length + 1);
    const [label = "", ...call] = menu.actions[keys] ?? [];
    return [{ keys, label: Bun.deepEquals(call, [binding].flat()) ? label : bindingName(binding) }];
  });
  const switches = Object.entries(menu.switches ?? {}).map(([key, [option, label]]) => ({
    keys: `- ${key}`,
    label,
    option,
  }));
  return (
    <>
      {!typed && <Columns title={menu.title} entries={actions} />}
      <Columns title="Switches" entries={switches} typed={typed} />
    </>
  );
}

export function renderDispatch(buffer: Buffer): Markup {
  const bound = activeBindings(buffer).map(({ sequence }) => sequence);
  const keys = keysByCommand(buffer);
  const prefixes = Object.entries(menus).filter(([prefix]) =>
    bound.some((sequence) => sequence.startsWith(`${prefix} `)),
  );
  const actions = Object.entries(dispatched).flatMap(([command, label]) =>
    (keys.get(command) ?? []).slice(0, 1).map((own) => ({ keys: own, label })),
  );
  return (
    <>
      <Columns title="Menus" entries={prefixes.map(([prefix, { title }]) => ({ keys: prefix, label: title }))} />
      <Columns title="Actions" entries={actions} />
    </>
  );
}
