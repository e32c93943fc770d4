import { keyParts, parseKeys } from "../../src/core/key";

let server: Bun.Subprocess | undefined;
let display: Promise<string> | undefined;

/** The name of an X display that this process started, and shares among its tests. */
export function startDisplay() {
  display ??= (async () => {
    // Without -r, a key repeats if a busy machine is slow to release it.
    const flags = "-displayfd 1 -noreset -nolisten tcp -r -screen 0 1280x800x24";
    server = Bun.spawn(["Xvfb", ...flags.split(" ")], { stderr: "ignore" });
    server.unref();
    process.on("exit", stopDisplay);
    const { value } = await server.stdout.getReader().read();
    return `:${new TextDecoder().decode(value).trim()}`;
  })();
  return display;
}

export function stopDisplay() {
  server?.kill();
}

/** Runs a program on the display, and returns what it printed. */
export async function onDisplay(...command) {
  const child = Bun.spawn(command, {
    env: { ...process.env, LC_ALL: "C.UTF-8", DISPLAY: await startDisplay() },
    stderr: "inherit",
  });
  const output = await child.stdout.text();
  if ((await child.exited) !== 0) throw new Error(`${command.join(" ")} failed`);
  return output.trim();
}

export const xdotool = (...args) => onDisplay("xdotool", ...args.map(String));

const keysyms = {
  return: "Return",
  backspace: "BackSpace",
  pageup: "Prior",
  pagedown: "Next",
  space: "space",
  keypadenter: "KP_Enter",
};

function toXdotool(name) {
  const { control, meta, super: hyper, shift, base } = keyParts(name);
  const code = base.codePointAt(0);
  const named = keysyms[base] ?? base[0].toUpperCase() + base.slice(1);
  const keysym = [...base].length > 1 ? named : `0x${(code < 256 ? code : 0x1000000 + code).toString(16)}`;
  return [control && "ctrl", meta && "alt", hyper && "super", shift && "shift", keysym].filter(Boolean).join("+");
}

/** Sends real X key events, in Keel's notation, in one burst with no delay. */
export function sendKeys(sequence) {
  return xdotool("key", "--delay", "0", ...parseKeys(sequence).map(toXdotool));
}

const rows = { 10: "1234567890-=", 24: "qwertyuiop[]", 38: "asdfghjkl;'`", 52: "zxcvbnm,./" };
const codes = {
  ...{ escape: 9, return: 36, ctrl: 37, shift: 50, space: 65, capslock: 66, altgr: 108 },
  ...Object.fromEntries(
    Object.entries(rows).flatMap(([first, row]) => [...row].map((name, at) => [name, Number(first) + at])),
  ),
};

/** Presses keys by their place on a US keyboard, whatever the layout. A chord is written `ctrl+a`. */
export function pressPlaces(places, delayMs = 20) {
  // xdotool takes a single digit for that digit's key.
  const chord = (names) => names.split("+").map((name) => String(codes[name]).padStart(2, "0"));
  return xdotool("key", "--delay", delayMs, ...places.split(" ").map((names) => chord(names).join("+")));
}
