import {
  currentBuffer,
  currentWebBuffer,
  definePageModule,
  echo,
  holdKeys,
  isTextBuffer,
  prompt,
  promptOne,
  type Source,
  type TextBuffer,
  UserError,
} from "keel/core";
import { clipboardRing } from "../../workbench/clipboard/index";
import { languages, type Misspelling, misspellings } from "./hunspell";
import { type Place, type WordPage, wordAround } from "./word";

const page = definePageModule<WordPage>(new URL("./word.page.ts", import.meta.url));

const check = (text: string, signal?: AbortSignal): Promise<Misspelling[]> =>
  holdKeys(misspellings(text, currentBuffer().setting("spellCheckLanguage"), signal));

const describe = ({ word, corrections }: Misspelling): string =>
  `“${word}” is not in the dictionary${corrections.length > 0 ? `; try ${corrections.slice(0, 6).join(", ")}` : ""}`;

export async function checkWord(word: string): Promise<boolean> {
  if (!/\p{L}/u.test(word)) throw new UserError("There is no word to check");
  const wrong = await check(word);
  echo(wrong.map(describe).join("\n") || `“${word.trim()}” is spelt correctly`);
  return wrong.length === 0;
}

async function copy(word: string): Promise<string> {
  await clipboardRing.copy(word);
  echo(`Copied ${word}`);
  return word;
}

/** Some text, and a way to replace it that says whether it could. */
interface Target {
  readonly text: string;
  replace(correction: string): boolean | Promise<boolean>;
}

function inText(buffer: TextBuffer, place: Place): Target {
  const { head, anchor, empty } = buffer.state.selection.main;
  const line = buffer.state.doc.lineAt(head);
  const other = empty ? (buffer.mark?.position ?? head) : anchor;
  const [from = head, to = head] =
    place === "caret"
      ? wordAround(line.text, head - line.from).map((column) => line.from + column)
      : [Math.min(head, other), Math.max(head, other)];
  const text = buffer.state.sliceDoc(from, to);
  const replace = (correction: string): boolean => {
    if (buffer.readOnly || buffer.state.sliceDoc(from, to) !== text) return false;
    buffer.replace(from, to, correction);
    return true;
  };
  return { text, replace };
}

async function inPage(place: Place): Promise<Target> {
  const words = page.in(await currentWebBuffer().focusedDocument());
  const text = String(await words.select(place));
  return { text, replace: (correction) => words.replace(text, correction) };
}

export async function correct(place: Place, given?: string): Promise<void> {
  const buffer = currentBuffer();
  const { text, replace } = isTextBuffer(buffer) ? inText(buffer, place) : await inPage(place);
  if (!text.trim()) throw new UserError(place === "caret" ? "There is no word at the caret" : "Nothing is selected");
  const [wrong] = await check(text);
  if (!wrong) return echo(`“${text.trim().slice(0, 100)}” is spelt correctly`);
  const sources = [{ name: "Corrections", items: wrong.corrections }];
  const validate = (input: string): string | undefined => (input ? undefined : "Type the right spelling");
  const label = `Replace “${wrong.word}” with`;
  const correction = given ?? (await promptOne({ label, sources, raw: String, validate, history: false }));
  if (!(await replace(text.normalize().replace(wrong.word, () => correction)))) await copy(correction);
}

async function spellingsOf(word: string, signal?: AbortSignal): Promise<readonly string[]> {
  return word.trim() ? ((await check(word, signal))[0]?.corrections ?? [word.trim()]) : [];
}

/** With a word given, takes the first spelling. */
export async function suggest(word?: string): Promise<string> {
  await check("");
  const sources = [{ name: "Spellings", search: spellingsOf }];
  const spelling = word === undefined ? await promptOne({ label: "Spell", sources }) : (await spellingsOf(word))[0];
  if (!spelling) throw new UserError(`Hunspell has no suggestion for “${word}”`);
  return copy(spelling);
}

async function typePassage(): Promise<string> {
  await check("");
  let passage = "";
  const source: Source<Misspelling> = {
    name: "Misspelt",
    search: check,
    highlight: () => "",
    columns: [
      { name: "Word", text: ({ word }) => word },
      { name: "Corrections", text: ({ corrections }) => corrections.join(", "), width: 4 },
    ],
  };
  const onInput = (input: string): void => {
    passage = input;
  };
  await prompt({
    label: "Check text",
    sources: [source],
    history: false,
    onInput,
    raw: (word) => ({ word, corrections: [] }),
  });
  return passage;
}

export async function checkPassage(text?: string): Promise<Misspelling[]> {
  const wrong = await check(text ?? (await typePassage()));
  echo(wrong.map(describe).join("\n") || "No word is misspelt");
  return wrong;
}

export async function listLanguages(): Promise<string[]> {
  const names = await languages();
  echo(names.length > 0 ? `Dictionaries: ${names.join(", ")}` : "No dictionary is installed; hunspell-en-us is one");
  return names;
}
