/** The part of the Controlled Frame element that the shell itself uses. */
export interface ControlledFrame extends HTMLElement {
  partition: string;
  src: string;
  readonly request: { createWebRequestInterceptor(options: { urlPatterns: string[]; blocking: boolean }): EventTarget };
  setZoomMode(mode: "per-origin" | "per-view" | "disabled"): Promise<void>;
}

export interface NewWindowEvent extends Event {
  readonly targetUrl: string;
  readonly windowOpenDisposition: string;
  readonly window: { attach(frame: ControlledFrame): void; discard(): void };
}

export interface DialogEvent extends Event {
  readonly messageType: "alert" | "confirm" | "prompt";
  readonly messageText: string;
  readonly defaultPromptText: string;
  readonly url: string;
  readonly dialog: { ok(text?: string): void; cancel(): void };
}

export interface PermissionEvent extends Event {
  readonly permission: string;
  readonly request: { url?: string; origin?: string; allow(): void; deny(): void };
}

export interface AuthEvent extends Event {
  readonly request: { url: string; type: string };
  readonly response: { auth: { realm?: string; isProxy: boolean; challenger: { host: string; port: number } } };
  setCredentials(login: Promise<{ username: string; password: string }>, options: { signal: AbortSignal }): void;
}
