export { elixirLanguage as default } from "codemirror-lang-elixir";
