// Types the same keys into real Vim and into Keel. Named keys stand between « and ».

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configure, createTextBuffer, currentWindow, deleteBuffer, press, showBuffer } from "keel";
import { forget, memory } from "../../../../../src/features/editor/vi/memory";
import { textOf } from "../../../../../src/features/editor/vi/registers";
import { scratch } from "../../../../support/scratch";

/** Vim is set as Keel is by default. It cannot forget the last change, find or substitution, so they are made idle. */
const script = String.raw`
set nocompatible encoding=utf-8 nomore noswapfile noesckeys belloff=all shortmess+=s viminfo= cmdheight=9 columns=200 lazyredraw noshowmode nofsync nowritebackup
let s:cases = json_decode(join(readfile('cases.json')))
let s:results = []
call test_override('ui_delay', 1)
nnoremap <F12> <Cmd>call Next()<CR>
nnoremap <F11> <Cmd>call Open()<CR>
function Idle(...)
endfunction
function Next()
  if expand('%') == 'case'
    let where = [line('.'), strchars(strpart(getline('.'), 0, col('.') - 1))]
    silent write! result
    call add(s:results, {'text': join(map(readfile('result', 'b'), {_, l -> tr(l, "\n", "\u2400")}), "\n"), 'cursor': where, 'yanked': getreg('"')})
  endif
  silent! bwipeout!
  if len(s:results) == len(s:cases)
    call writefile([json_encode(s:results)], 'results.json')
    qall!
  endif
  set backspace=indent,eol,start nrformats=bin,hex autoindent tabstop=4 shiftwidth=4 softtabstop=0 expandtab nofixendofline
  set noignorecase nosmartcase wrapscan noshiftround joinspaces startofline textwidth=0 nogdefault magic nolist
  set whichwrap& iskeyword& operatorfunc=Idle cpoptions&vim
  let @z = ''
  call feedkeys((reg_recording() == '' ? '' : 'q') . "ia§\<Esc>i\<Esc>0@zg@f§:s/§//\<CR>\<F11>", 't')
endfunction
function Open()
  let case = s:cases[len(s:results)]
  bwipeout!
  call writefile(split(case.text, "\n", 1), 'case', 'b')
  silent edit! case
  for name in split('abcdefghijklmnopqrstuvwxyz0123456789-/"', '\zs')
    call setreg(name, '')
    call setreg(name, [])
  endfor
  delmarks A-Z
  clearjumps
  call cursor(1, 1)
  let keys = substitute(case.keys, '«\(\w\+\)»', {m -> eval('"\<' . m[1] . '>"')}, 'g')
  call feedkeys(keys . "\<Esc>\<Esc>\<Esc>\<F12>", 't')
endfunction
call feedkeys("\<F12>", 't')
`;

async function inVim(cases) {
  const cwd = scratch({ "script.vim": script });
  writeFileSync(join(cwd, "cases.json"), JSON.stringify(cases));
  // Its input stays open and silent: keys from a script would not be steps of undo as typed ones are.
  const command = ["vim", "--not-a-term", "-T", "dumb", "-n", "-i", "NONE", "-u", "NONE", "-N", "-S", "script.vim"];
  const env = { PATH: process.env.PATH, HOME: cwd, LC_ALL: "C.UTF-8", SHELL: "/bin/sh" };
  const timeout = 20_000 + 50 * cases.length;
  await Bun.spawn(command, { cwd, env, stdin: "pipe", stdout: "ignore", stderr: "ignore", timeout }).exited;
  const results = join(cwd, "results.json");
  if (!existsSync(results))
    throw new Error(`Vim stopped at ${JSON.stringify(readFileSync(join(cwd, "case"), "utf8"))}`);
  return JSON.parse(readFileSync(results, "utf8"));
}

const names = { "\x1b": "escape", "\r": "return", "\t": "tab", " ": "space", "«BS»": "backspace", "«Del»": "delete" };

function keyOf(part) {
  if (names[part] || part.startsWith("«")) return { name: names[part] ?? part.slice(1, -1).toLowerCase() };
  return { name: part < " " ? `C-${String.fromCharCode(part.charCodeAt(0) + 96)}` : part };
}

async function inKeel({ text, keys }, folder) {
  forget();
  const modes = ["text-mode", "vi-normal-mode"];
  const buffer = createTextBuffer({ name: "case", file: join(folder, "case"), text, temporary: true, modes });
  showBuffer(buffer);
  try {
    configure({ viSharesClipboard: false, viOptions: {} });
    buffer.configure({ indentWidth: 4 });
    await press(`${keys}\x1b\x1b\x1b`.match(/«\w+»|./gsu).map(keyOf));
    const { line, column } = buffer.point;
    const yanked = memory.registers.get('"');
    const cursor = [line.number, [...line.text.slice(0, column)].length];
    return { text: buffer.text.replaceAll("\0", "\u2400"), cursor, yanked: yanked ? textOf(yanked) : "" };
  } finally {
    if (buffer.hasMode("kbdmacro-mode")) await press("q");
    for (const prompt of currentWindow().prompts.toReversed()) prompt.cancel();
    await deleteBuffer(buffer, { force: true });
  }
}

/** The cases after which the two differ, each with what differs. */
export async function differences(cases) {
  const expected = inVim(cases);
  const [actual, folder] = [[], scratch()];
  for (const one of cases) actual.push(await inKeel(one, folder));
  return (await expected).flatMap((vim, index) => {
    const keel = actual[index];
    // An empty file gets its final line break only when it is saved.
    if (!cases[index].text) vim.text = vim.text.replace(/\n$/, "");
    const part = ["text", "cursor", "yanked"].find((name) => !Bun.deepEquals(vim[name], keel[name]));
    return part ? [{ ...cases[index], part, vim: vim[part], keel: keel[part] }] : [];
  });
}
