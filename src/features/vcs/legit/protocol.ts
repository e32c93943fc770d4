/** The context menu of a row. With no entries it is closed. */
export interface PopupOptions {
  readonly entries: readonly { readonly label: string; readonly keys: string }[];
  readonly selected: number;
}
