import { existsSync } from "node:fs";
import { abbreviatePath, currentTextBuffer, echo, prompt, promptForString, showBuffer, UserError } from "keel/core";
import { findFileBuffer, visitFile } from "../../workbench/files/index";
import { placeAt, pointOf, show } from "./marks";
import { fieldsOf, type Place, places } from "./store";

async function pick(label: string, name: string | undefined, multiple = false): Promise<Place[]> {
  const items = places.list();
  if (name !== undefined) {
    const found = items.find((place) => place.name === name);
    if (!found) throw new UserError(`No place in a file is bookmarked as "${name}"`);
    return [found];
  }
  if (items.length === 0) throw new UserError("No place in a file is bookmarked yet; bookmark-set adds one");
  const columns = [
    { name: "Name", text: (place: Place) => place.name },
    { name: "File", text: (place: Place) => `${abbreviatePath(place.file)}:${place.line}` },
    { name: "Text", text: (place: Place) => place.text },
  ];
  return prompt({ label, sources: [{ name: "Places in files", items: items.toReversed(), columns, multiple }] });
}

async function askName(given: string | undefined, input: string): Promise<string> {
  const name = (given ?? (await promptForString(`Name of the bookmark (${input})`))).trim();
  return name || input;
}

function redrawMarks(changed: readonly Place[]): void {
  for (const buffer of new Set(changed.map(({ file }) => findFileBuffer(file)))) if (buffer) show(buffer);
}

export async function set(given: string | undefined): Promise<void> {
  const buffer = currentTextBuffer();
  if (!buffer.file) throw new UserError(`${buffer.name} has no file, so a place in it cannot be bookmarked`);
  const point = buffer.makePoint();
  const place = placeAt(await askName(given, `${buffer.name}:${point.line.number}`), point);
  const earlier = places.list().filter(({ name }) => name === place.name);
  places.change(({ name }) => (name === place.name ? null : undefined), [fieldsOf(place)]);
  redrawMarks([place, ...earlier]);
  echo(`${earlier.length > 0 ? "Moved the bookmark" : "Bookmarked this place as"} ${place.name}`);
}

export async function jump(name: string | undefined): Promise<void> {
  for (const place of await pick("Go to bookmark", name)) {
    if (!findFileBuffer(place.file) && !existsSync(place.file))
      throw new UserError(`${abbreviatePath(place.file)}, where ${place.name} is, no longer exists`);
    const buffer = await visitFile(place.file);
    showBuffer(buffer);
    buffer.point.moveTo(pointOf(buffer, place));
  }
}

export async function rename(from: string | undefined, given: string | undefined): Promise<void> {
  for (const place of await pick("Rename bookmark", from)) {
    const name = await askName(given, place.name);
    if (name !== place.name && places.list().some((other) => other.name === name))
      throw new UserError(`Another place is bookmarked as "${name}"`);
    places.change((other) => (other.name === place.name ? { name } : undefined));
  }
}

export async function remove(name: string | undefined): Promise<void> {
  const chosen = await pick("Delete bookmarks", name, true);
  const names = chosen.map((place) => place.name);
  places.change((place) => (names.includes(place.name) ? null : undefined));
  redrawMarks(chosen);
  echo(`Deleted the bookmark${names.length > 1 ? "s" : ""} ${names.join(", ")}`);
}
