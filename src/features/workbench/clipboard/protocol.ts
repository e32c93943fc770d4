export interface ClipboardPage {
  hasSelection(): boolean;
  placeholder(): string;
}
