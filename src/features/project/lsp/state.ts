import type { TextBuffer } from "keel/core";
import type { Client } from "./client";
import type { Document } from "./document";

/** The buffers that servers have, each with a document for each of its servers, the preferred first. */
export const documents = new Map<TextBuffer, readonly Document[]>();

export const allDocuments = (): Document[] => [...documents.values()].flat();

export const documentsOf = (client: Client): Document[] => allDocuments().filter((one) => one.client === client);

/** How many errors, and how many warnings, each of them has. */
export const tallies = new WeakMap<TextBuffer, readonly [errors: number, warnings: number]>();
