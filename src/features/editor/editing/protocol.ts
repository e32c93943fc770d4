// What the editor tells its code in text views, and asks of it.

export interface Display {
  readonly lineNumbers: boolean;
  readonly wrap: boolean;
  readonly tabWidth: number;
  readonly blockCursor: boolean;
}

export type Place = "top" | "center" | "bottom";

/** The lines that are in sight; the first of the text is 0. */
export interface Screen {
  readonly top: number;
  readonly rows: number;
}

export interface Layout {
  moveVertically(count: number, unit: "line" | "page", extend: boolean): void;
  scroll(count: number, unit: "line" | "page"): void;
  reveal(position: number, place?: Place): void;
  screen(): Screen;
}

export interface Pattern {
  readonly source: string;
  readonly flags: string;
}

export interface Popup {
  readonly position: number;
  readonly rows: readonly { readonly label: string; readonly detail?: string }[];
  readonly chosen: number;
}
