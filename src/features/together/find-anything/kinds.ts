import { type Buffer, type Content, Registry, type Source, type Undo } from "keel/core";

export interface EverythingPreview {
  /** A file's name here gives the text its colours. */
  readonly name: string;
  readonly content: Content | readonly Content[];
  /** Whether it is running text, to be wrapped. */
  readonly prose?: boolean;
  /** What takes its place when it comes, if the row is still the highlighted one. */
  readonly later?: Promise<EverythingPreview | undefined>;
}

/** A kind of thing that `find-anything` offers. */
export interface EverythingSource<T = unknown> {
  readonly name: string;
  /** Kinds are listed by this number. */
  readonly order: number;
  /** A character that, typed first, shows this kind alone. */
  readonly prefix: string;
  /** Whether its rows may match by more than what their columns show. */
  readonly hidesMatch?: boolean;
  /** Nothing, if there is none of it for this buffer. */
  source(buffer: Buffer): Source<T> | undefined;
  open(item: T): unknown;
  /** It must change nothing and contact nobody. */
  preview(item: T): EverythingPreview | Promise<EverythingPreview>;
}

export const kinds = new Registry<EverythingSource>("source of find-anything");

/** Adds a kind of thing to `find-anything`, or replaces the one of the same name. */
export function defineEverythingSource<T>(source: EverythingSource<T>): Undo {
  return kinds.add(source);
}
