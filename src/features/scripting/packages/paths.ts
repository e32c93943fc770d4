import { configPath, dataPath } from "keel/core";

export const lockPath = (): string => configPath("packages.lock.json");
export const downloadsPath = (...parts: string[]): string => dataPath("packages", ...parts);
export const extensionFolders = (): string[] => [configPath("extensions"), dataPath("extensions")];
