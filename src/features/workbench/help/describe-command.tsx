import { argInfo, Keys, listAdvice, listCommands, type Markup, type Method, modes, resolveSetting } from "keel/core";
import { keysOfCommands, sequencesOf, usableKeyschemes } from "./keys";
import type { View } from "./page";
import { Excerpt, Section, SourceLink, Title, TopicLink } from "./parts";
import { typeOf } from "./schema";
import type { Topic } from "./topics";

function MethodView({ method, alone }: { method: Method; alone: boolean }): Markup {
  const { name, mode, doc, args = {}, source } = method;
  const isOptional = (key: string): boolean => args[key]?.safeParse(undefined).success ?? false;
  const call = [JSON.stringify(name), ...Object.keys(args).map((key) => (isOptional(key) ? `${key}?` : key))];
  return (
    <>
      <h2>{mode ? ["With ", <TopicLink kind="mode" name={mode} />] : alone ? "Definition" : "Elsewhere"}</h2>
      {!alone && <p>{doc}</p>}
      <pre>run({call.join(", ")})</pre>
      <table class="facts">
        {Object.entries(args).map(([key, schema]) => (
          <tr>
            <td>
              <code>{key}</code>
            </td>
            <td>{argInfo(schema)?.type ?? typeOf(schema)}</td>
            <td class="muted">{argInfo(schema)?.label}</td>
          </tr>
        ))}
      </table>
      <p>
        Source: <SourceLink at={source} />
      </p>
      {source && alone && <Excerpt at={source} before={0} after={11} />}
    </>
  );
}

export function describeCommand(topic: Topic, current: string): Markup {
  const { name } = topic;
  const methods = listCommands().find((command) => command.name === name)?.methods ?? [];
  const overrides = Object.entries(resolveSetting("overrideMap", ["buffer", "document-buffer", "web-buffer"]));
  const overriding = overrides.flatMap(([keys, binding]) => (binding === name ? keys.split(" | ") : []));
  const keys = usableKeyschemes().flatMap((keyscheme) =>
    [...Map.groupBy(keysOfCommands(keyscheme).get(name) ?? [], ({ mode }) => mode)].map(([mode, uses]) => [
      keyscheme === current ? <b>{keyscheme} (yours)</b> : keyscheme,
      <Keys sequences={sequencesOf(uses)} />,
      <TopicLink kind="mode" name={mode} />,
    ]),
  );
  if (overriding.length > 0)
    keys.push(["all", <Keys sequences={overriding} />, <TopicLink kind="setting" name="overrideMap" />]);
  return (
    <>
      <Title {...topic} />
      {modes.find(name) && (
        <p>
          It toggles <TopicLink kind="mode" name={name} />.
        </p>
      )}
      <Section title="Keys" rows={keys.length > 0 ? keys : [["None"]]} />
      {methods.map((method) => (
        <MethodView method={method} alone={methods.length === 1} />
      ))}
      <Section title="Advice" rows={listAdvice(name).map((advice) => [advice.name])} />
    </>
  );
}

export const commandList: View = ({ containing = "" }, keyscheme) => {
  const keys = keysOfCommands(keyscheme);
  const found = listCommands().filter(({ name }) => name.toLowerCase().includes(containing.toLowerCase()));
  const rows = found.map(({ name, doc }) => [
    <TopicLink kind="command" name={name} />,
    <Keys sequences={sequencesOf(keys.get(name))} />,
    <span class="muted">{doc}</span>,
  ]);
  return (
    <>
      <h1>{containing ? `Commands containing “${containing}”` : "Commands"}</h1>
      {found.length === 0 && <p class="muted">There are none.</p>}
      <Section title={`${found.length}, with their ${keyscheme} keys`} rows={rows} />
    </>
  );
};
