import type { Buffer, Notice } from "../../core/buffer";
import { pendingInput, takesCommands } from "../../core/input";
import { bindingName } from "../../core/keymap";
import { activeBindings, keysByCommand } from "../../core/lookup";
import { currentMessage } from "../../core/message";
import type { Pane } from "../../core/pane";
import type { Rect } from "../../core/rect";
import { redraw } from "../../core/redraw";
import { currentWindow } from "../../core/window";
import type { View } from "../protocol";
import { themeCss } from "../theme";
import type { ShellWindow } from "../window";
import { renderKeyMenu } from "./key-menu";
import { html, Keys, type Markup, onClick } from "./parts";
import { PromptInfo, promptLines, promptPlacement, Suggestions } from "./prompt";
import { Status, statusSections } from "./status";

const continuationDelayMs = 600;
const wholeArea: Rect = { x: 0, y: 0, width: 1, height: 1 };

function NoticeView({ notice, buffer }: { notice: Notice; buffer: Buffer }): Markup {
  const keys = keysByCommand(buffer);
  return (
    <div class="notice">
      <h1>{notice.title}</h1>
      <p class="muted">{notice.detail}</p>
      {notice.actions.map(({ label, command }) => (
        <button type="button" {...onClick([command])}>
          {label} <Keys sequences={keys.get(command)?.slice(0, 1) ?? []} />
        </button>
      ))}
    </div>
  );
}

function PaneView({
  pane,
  rect,
  headed,
  focused,
}: {
  pane: Pane;
  rect: Rect;
  headed: boolean;
  focused: boolean;
}): Markup {
  const { buffer } = pane;
  const style = Object.entries(rect)
    .map(([name, value]) => `--${name}: ${value}`)
    .join("; ");
  return (
    <div class={focused ? "pane focused" : "pane"} style={style} {...onClick(["select-pane", pane.id])}>
      {headed && (
        <header>
          <span class="clip">{buffer.title}</span>
          <span class="clip muted">{buffer.location}</span>
        </header>
      )}
      {buffer.notice && <NoticeView notice={buffer.notice} buffer={buffer} />}
    </div>
  );
}

let waiting = { sequence: "", long: false };

/** Whether the pending prefix has been pending for a moment. */
function hasWaited(sequence: string): boolean {
  if (sequence === waiting.sequence) return waiting.long;
  const wait = { sequence, long: waiting.long && sequence !== "" };
  waiting = wait;
  if (sequence) {
    setTimeout(() => {
      wait.long = true;
      redraw();
    }, continuationDelayMs);
  }
  return wait.long;
}

function Continuations({ buffer, sequence }: { buffer: Buffer; sequence: string }): Markup {
  const following = activeBindings(buffer).filter((bound) => bound.sequence.startsWith(`${sequence} `));
  return (
    <>
      {following
        .sort((a, b) => a.sequence.localeCompare(b.sequence))
        .map((bound) => (
          <span class="clip">
            <kbd>{bound.sequence.slice(sequence.length + 1)}</kbd> {bindingName(bound.binding)}
          </span>
        ))}
    </>
  );
}

function NextKeys({ buffer, sequence }: { buffer: Buffer; sequence: string }): Markup {
  const waited = hasWaited(sequence);
  return <>{renderKeyMenu(buffer, sequence) ?? (waited && <Continuations buffer={buffer} sequence={sequence} />)}</>;
}

function MessageArea(): Markup {
  const { sequence, count } = pendingInput();
  const pending = `${count ?? ""} ${sequence}`.trim();
  const message = currentMessage();
  const text = message?.text.slice(0, 4000) ?? "";
  const long = text.includes("\n") || text.length > 130;
  return (
    <>
      {pending && <kbd>{pending}</kbd>}
      {message && <span class={`${message.level} ${long ? "long" : "clip"}`}>{text}</span>}
    </>
  );
}

export function renderView({ window, slots, bare }: ShellWindow): View {
  const { prompt, buffer } = window;
  const rects = bare ? new Map([[window.pane, wholeArea]]) : window.workspace.rects;
  const headed = rects.size > 1;
  const focused = window === currentWindow();
  const { sequence } = pendingInput();
  const collapsed = prompt && (prompt.collapsed || prompt.sources.length === 0);
  const classes = {
    commands: takesCommands(buffer),
    bare,
    prompting: prompt,
    collapsed,
    unfocused: prompt && !prompt.focused,
    ...(prompt && promptPlacement(prompt)),
  };
  const { text = "", anchor = 0, head = 0 } = prompt?.line ?? {};
  return {
    title: buffer.title,
    css: [themeCss(), ...statusSections.list().map(({ css }) => css ?? "")].join("\n"),
    layout: Object.entries(classes)
      .flatMap(([name, on]) => (on ? [name] : []))
      .join(" "),
    slots: Object.fromEntries([...slots].map(([pane, { id }]) => [id, { ...(rects.get(pane) ?? wholeArea), headed }])),
    lines: prompt ? promptLines(prompt) : 0,
    input: { text, anchor, head, secret: prompt?.options.secret ?? false },
    parts: {
      panes: html(
        [...rects].map(([pane, rect]) => (
          <PaneView pane={pane} rect={rect} headed={headed} focused={pane === window.pane} />
        )),
      ),
      "prompt-label": html(prompt?.title),
      "prompt-info": html(prompt && <PromptInfo prompt={prompt} />),
      suggestions: html(prompt && !collapsed && <Suggestions prompt={prompt} />),
      continuations: html(focused && <NextKeys buffer={window.inputBuffer} sequence={sequence} />),
      status: html(<Status window={window} />),
      message: html(focused && <MessageArea />),
    },
  };
}
