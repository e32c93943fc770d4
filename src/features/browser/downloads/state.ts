import { Hook, type WebBuffer } from "keel/core";

export interface Download {
  readonly id: string;
  readonly url: string;
  /** The buffer that it came from. */
  readonly buffer: WebBuffer | undefined;
  /** Where the file will be, and once it is done where it is. A handler of `beforeDownload` may change it. */
  path: string;
  state: "running" | "done" | "cancelled" | "failed";
  received: number;
  /** 0 if the server did not say. */
  total: number;
  /** Why it failed. */
  problem?: string;
}

/** The hooks of downloads. */
export const downloadHooks = {
  beforeDownload: new Hook<[download: Download], boolean>(
    "A download has begun. Change its path to save it elsewhere, or return false to cancel it.",
    "until-failure",
  ),
  afterDownload: new Hook<[download: Download]>("A download has ended; its state says how."),
};

/** This run's downloads, the newest first. */
export const downloads: Download[] = [];

export const runningDownloads = (): Download[] => downloads.filter(({ state }) => state === "running");
