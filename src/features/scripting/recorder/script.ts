// Writes a recording as TypeScript.

import { type Answer, optionsOf, type Recording, type Step } from "./steps";

const width = 110;
const shebang = "#!/usr/bin/env -S keel --headless --script";

/** Source code, among values to be written as literals. */
class Code {
  constructor(readonly text: string) {}
}

function literal(value: unknown): string {
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "undefined";
  const fields = Object.entries(value).map(
    ([name, field]) => `${/^[a-z]\w*$/i.test(name) ? name : literal(name)}: ${literal(field)}`,
  );
  return `{ ${fields.join(", ")} }`;
}

/** A buffer's name is anyone's text, and a line break in it would end the comment. */
const comment = (text: string): string => `// ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")}`;

/** The keys of one Vim command or one run of questions read better together. */
function joinKeys(answers: readonly Answer[]): Answer[] {
  const joined: Answer[] = [];
  for (const answer of answers) {
    const last = joined.at(-1);
    if (last && "keys" in last && "keys" in answer) joined[joined.length - 1] = { keys: `${last.keys} ${answer.keys}` };
    else joined.push(answer);
  }
  return joined;
}

export function writeScript({ keyscheme, opening, steps }: Recording): string {
  const imports = new Set<string>();
  const passwords: string[] = [];
  const call = (name: string, ...args: unknown[]): string => {
    imports.add(name);
    return `${name}(${args.map(literal).join(", ")})`;
  };
  const password = (what: string): Code => new Code(`process.env.PASSWORD_${passwords.push(what)}`);

  function plain(step: Step): string {
    const { act } = step;
    if (act.type === "text") return call("typeText", act.text);
    if (act.type === "password") return call("typePassword", act.origin, password(act.origin));
    if (act.type !== "command") return call(act.type === "keys" ? "press" : "pressInPage", act.keys);
    const options = optionsOf(step);
    return Object.keys(options).length > 0
      ? call("runWith", options, act.name, ...act.args)
      : call("run", act.name, ...act.args);
  }

  function statement(step: Step): string {
    let code = plain(step);
    if (step.answers.length > 0) {
      const answers = joinKeys(step.answers).map((answer) =>
        "prompt" in answer && answer.input === undefined ? { ...answer, input: password(answer.prompt) } : answer,
      );
      const short = call("withAnswers", answers, new Code(`() => ${code}`));
      code = short.length < width ? short : `withAnswers(\n  ${literal(answers)},\n  () => ${code},\n)`;
    }
    return `await ${step.loads ? call("withLoad", new Code(`() => ${code}`)) : code};`;
  }

  const body = [
    `${call("configure", { keyscheme })};`,
    ...opening.map(statement),
    ...steps.flatMap((step, index) => [
      ...(step.place === steps[index - 1]?.place ? [] : ["", comment(`In ${step.place}`)]),
      statement(step),
    ]),
  ];
  const header = [
    shebang,
    ...passwords.map((what, index) => comment(`Set PASSWORD_${index + 1} in the environment: ${what}`)),
    `import { ${[...imports].sort().join(", ")} } from "keel";`,
  ];
  return `${[...header, "", ...body].join("\n")}\n`;
}
