import { existsSync, realpathSync } from "node:fs";
import {
  Button,
  CommandButton,
  configFiles,
  type Markup,
  modes,
  type SettingName,
  settingOrigins,
  settingSource,
  settings,
  unsaveSetting,
} from "keel/core";
import { valueIn } from "./configure";
import type { View } from "./page";
import { areaOf, Section, SourceLink, shortPath, showValue, Title, TopicLink } from "./parts";
import { typeOf } from "./schema";
import type { Topic } from "./topics";

interface Scoped {
  readonly name: SettingName;
  readonly scope: string;
}

const allNames = (): SettingName[] => settings.list().map(({ name }) => name);

function savedFile(): string | undefined {
  const { autoConfig } = configFiles();
  return autoConfig && existsSync(autoConfig) ? realpathSync(autoConfig) : undefined;
}

function Actions({ name, scope }: Scoped): Markup {
  const files = settingOrigins(name).flatMap((origin) => (origin.scope === scope && origin.file ? [origin.file] : []));
  const saved = savedFile();
  const overrider = files.find((file) => file !== saved);
  return (
    <span class="actions">
      {overrider && (
        <span class="muted" title="At the next start, this file overrides a saved value">
          set in {overrider.split("/").at(-1)}
        </span>
      )}
      {saved && files.includes(saved) && <Button onClick={() => unsaveSetting(name, scope)}>Reset</Button>}
      <CommandButton run={["configure-setting", { name, scope }]} refresh>
        Configure
      </CommandButton>
    </span>
  );
}

function Settings({ names, scope }: { names: readonly SettingName[]; scope: string }): Markup {
  return (
    <table class="settings">
      {names.map((name) => (
        <tr>
          <td>
            <TopicLink kind="setting" name={name} />
            <div class="muted">{settings.get(name).doc}</div>
          </td>
          <td>
            <code>{showValue(valueIn(name, scope), { compact: true, limit: 100 })}</code>
          </td>
          <td>
            <Actions name={name} scope={scope} />
          </td>
        </tr>
      ))}
    </table>
  );
}

/** The settings that a kind of buffer or a mode has values of its own for, and then the rest. */
export function ScopeSettings({ scope }: { scope: string }): Markup {
  const isOwn = (name: SettingName): boolean =>
    scope === "global" || settingOrigins(name).some((origin) => origin.scope === scope);
  const { own = [], rest = [] } = Object.groupBy(allNames().sort(), (name) => (isOwn(name) ? "own" : "rest"));
  return (
    <>
      <h2>Settings</h2>
      <Settings names={own} scope={scope} />
      {rest.length > 0 && (
        <details open={!modes.find(scope)}>
          <summary>Those that {scope} inherits, and can have its own values of</summary>
          <Settings names={rest} scope={scope} />
        </details>
      )}
    </>
  );
}

export function describeSetting(topic: Topic): Markup {
  const { name, schema, default: usual } = settings.get(topic.name);
  const named = settingOrigins(name).flatMap(({ scope }) => (typeof scope === "string" ? [scope] : []));
  const values = [...new Set(["global", ...named])].map((scope) => [
    scope,
    <code class="value">{showValue(valueIn(name, scope))}</code>,
    <Actions name={name} scope={scope} />,
  ]);
  return (
    <>
      <Title {...topic} />
      <Section title="Value" rows={values} />
      <Section
        title="Definition"
        rows={[
          ["Type", <code>{typeOf(schema)}</code>],
          ["Default", <code class="value">{showValue(usual)}</code>],
          ["Source", <SourceLink at={settingSource(name)} />],
        ]}
      />
    </>
  );
}

export const settingGroup = (name: SettingName): string => areaOf(settingSource(name)?.file);

const common: SettingName[] = ["keyscheme", "theme", "zoom", "newBufferUrl", "searchEngines"];

export const settingList: View = () => {
  const { autoConfig } = configFiles();
  return (
    <>
      <h1>Settings</h1>
      <p class="muted">
        {autoConfig
          ? `Configure applies a value at once and saves it in ${shortPath(autoConfig)}.`
          : "Keel was started without an auto-config file, so settings cannot be saved."}
      </p>
      <Settings names={common} scope="global" />
      {[
        ...Map.groupBy(
          allNames().filter((name) => !common.includes(name)),
          settingGroup,
        ),
      ]
        .sort()
        .map(([group, names]) => (
          <>
            <h2>{group}</h2>
            <Settings names={names} scope="global" />
          </>
        ))}
    </>
  );
};
