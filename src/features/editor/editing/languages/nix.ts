export { nixLanguage as default } from "@replit/codemirror-lang-nix";
