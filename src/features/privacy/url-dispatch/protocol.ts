export interface LinksPage {
  /** Names the schemes whose links are for dispatchers. */
  watch(schemes: readonly string[]): void;
}
