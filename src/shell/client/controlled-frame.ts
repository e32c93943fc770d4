/** The part of the Controlled Frame element that the shell itself uses. */
export interface ControlledFrame extends HTMLElement {
  partition: string;
  src: string;
  setZoomMode(mode: "per-origin" | "per-view" | "disabled"): Promise<void>;
}

export interface NewWindowEvent extends Event {
  readonly targetUrl: string;
  readonly windowOpenDisposition: string;
  readonly window: { attach(frame: ControlledFrame): void; discard(): void };
}
