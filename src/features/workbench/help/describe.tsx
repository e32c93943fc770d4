import { bindingName, Hook, Keys, listBuffers, listCommands, type Markup, modes, Registry, UserError } from "keel/core";
import { type Declaration, declarationOf } from "./declarations";
import { describeCommand } from "./describe-command";
import { describeSetting, ScopeSettings } from "./describe-setting";
import { keysOfMode, sequencesOf } from "./keys";
import type { View } from "./page";
import { Section, SourceLink, showValue, Title, TopicLink } from "./parts";
import { findTopic, type Kind, scopes, type Topic } from "./topics";

function Members({ of }: { of: Declaration | undefined }): Markup {
  const rows = of?.members.map(({ signature, doc }) => [<code>{signature}</code>, doc]) ?? [];
  return (
    <div class="members">
      <Section title={`Members of ${of?.name}`} rows={rows} />
    </div>
  );
}

function Value({ value }: { value: unknown }): Markup {
  if (value instanceof Hook) {
    const rows = value.handlers.map(({ name, enabled }) => [name, enabled ? "" : "disabled"]);
    return (
      <Section title={`Handlers (combination: ${value.combination})`} rows={rows.length > 0 ? rows : [["none"]]} />
    );
  }
  return (
    <>
      <h2>Value</h2>
      <pre>{showValue(value instanceof Registry ? value.list().map(({ name }) => name) : value)}</pre>
    </>
  );
}

function describeExport({ kind, name, doc, value }: Topic): Markup {
  const [head = name] = name.split(".");
  const declared = declarationOf(head, value);
  return (
    <>
      <Title kind={kind} name={name} doc={doc} />
      {declared && head === name && <pre>{declared.signature}</pre>}
      {declared && (
        <p>
          Source: <SourceLink at={declared} />
        </p>
      )}
      {kind === "variable" && <Value value={value} />}
      <Members of={declared} />
    </>
  );
}

function describeClass(topic: Topic): Markup {
  const scope = scopes[topic.name];
  if (!scope) return describeExport(topic);
  const declared = scope.type ? declarationOf(scope.type) : undefined;
  return (
    <>
      <Title {...topic} />
      {declared && (
        <p>
          Source: <SourceLink at={declared} />
        </p>
      )}
      <ScopeSettings scope={topic.name === "browser" ? "global" : topic.name} />
      <Members of={declared} />
    </>
  );
}

function describeMode(topic: Topic, keyscheme: string): Markup {
  const { name, kind, parent } = modes.get(topic.name);
  const methods = listCommands().flatMap((command) => command.methods);
  const bound = Map.groupBy(keysOfMode(name, keyscheme), ({ binding }) => bindingName(binding));
  const own = methods.filter(({ mode }) => mode === name).map((method) => method.name);
  const rows = [...new Set([...bound.keys(), ...own])].map((command) => {
    const method =
      methods.find((other) => other.name === command && other.mode === name) ??
      methods.find((other) => other.name === command);
    return [
      method ? <TopicLink kind="command" name={command} /> : command,
      <Keys sequences={sequencesOf(bound.get(command))} />,
      <span class="muted">{method?.doc}</span>,
    ];
  });
  const users = listBuffers().filter((buffer) => buffer.hasMode(name)).length;
  return (
    <>
      <Title {...topic} />
      <p>
        For any {kind ?? "buffer"}. It is on in {users === 1 ? "one buffer" : `${users || "no"} buffers`}.{" "}
        {parent && ["Inherits from ", <TopicLink kind="mode" name={parent} />, ". "]}
        Source: <SourceLink at={methods.find((method) => method.name === name)?.source} />
      </p>
      <Section title={`Commands, with their ${keyscheme} keys`} rows={rows} />
      <ScopeSettings scope={name} />
    </>
  );
}

const views: Record<Kind, (topic: Topic, keyscheme: string) => Markup> = {
  command: describeCommand,
  setting: describeSetting,
  mode: describeMode,
  function: describeExport,
  variable: describeExport,
  class: describeClass,
};

export const describe: View = ({ kind = "", name = "" }, keyscheme) => {
  if (!Object.hasOwn(views, kind)) throw new UserError(`Help knows no kind of thing named "${kind}"`);
  return views[kind as Kind](findTopic(name, [kind as Kind]), keyscheme);
};
