export { hclLanguage as default } from "codemirror-lang-hcl";
