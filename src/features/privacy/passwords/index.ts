// Logins, kept by pass or KeePassXC. The commands are in commands.ts, which loads on first use.

import { arg, configure, defineArg, defineCommand, defineMode, defineSetting, z } from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    passwordManager: "auto" | "pass" | "keepassxc";
    passwordClipboardSeconds: number;
    keepassxcDatabase: string;
    keepassxcKeyFile: string;
    keepassxcYubikeySlot: string;
    keepassxcUnlockSeconds: number;
  }
}

defineSetting({
  name: "passwordManager",
  doc: "The program that keeps logins. With auto, the one that is installed and set up.",
  schema: z.enum(["auto", "pass", "keepassxc"]),
  default: "auto",
});

defineSetting({
  name: "passwordClipboardSeconds",
  doc: "How long a copied password stays on the clipboard.",
  schema: z.number().positive().max(86_400),
  default: 30,
});

defineSetting({
  name: "keepassxcDatabase",
  doc: "The path of the KeePassXC database. If it is empty, the one that KeePassXC last had open.",
  schema: z.string(),
  default: "",
});

defineSetting({
  name: "keepassxcKeyFile",
  doc: "The path of the KeePassXC database's key file, if it has one.",
  schema: z.string(),
  default: "",
});

defineSetting({
  name: "keepassxcYubikeySlot",
  doc: "The YubiKey slot that unlocks the KeePassXC database, if one does: 2, or with a serial number 2:7370001.",
  schema: z.string().regex(/^([12](:\d+)?)?$/, "Expected SLOT or SLOT:SERIAL"),
  default: "",
});

defineSetting({
  name: "keepassxcUnlockSeconds",
  doc: "How long Keel keeps the KeePassXC database's password in memory after its last use.",
  schema: z.number().min(0).max(86_400),
  default: 300,
});

const mode = "password-mode";
const commands = (): typeof import("./commands") => require("./commands");
const entry = arg.string("Entry").optional();

defineMode({
  name: mode,
  doc: "Copy, fill in and save logins with a password manager.",
  kind: "document-buffer",
  label: false,
});
configure("document-buffer", { defaultModes: (modes) => [...modes, mode] });

defineCommand({
  name: "copy-password",
  doc: "Pick a login, and put its password on the clipboard for a short time.",
  mode,
  args: { entry },
  run: ({ entry }) => commands().copy("password", entry),
});

defineCommand({
  name: "copy-password-prompt-details",
  doc: "Type a login's exact name, without a list being shown, and copy its password.",
  mode,
  args: { entry },
  run: ({ entry }) => commands().copyUnlisted(entry),
});

defineCommand({
  name: "copy-username",
  doc: "Pick a login, and copy its user name.",
  mode,
  args: { entry },
  run: ({ entry }) => commands().copy("username", entry),
});

defineCommand({
  name: "fill-password",
  doc: "Fill this page's login form with a login that is stored for the form's origin.",
  mode,
  args: { entry },
  run: ({ entry }) => commands().fill(entry),
});

defineCommand({
  name: "save-new-password",
  doc: "Store a login, starting from what this page's form holds. An empty password is made up at random.",
  mode,
  args: {
    entry,
    username: arg.string("User name").optional(),
    // The command asks for it, masked. As a prompted argument it would be in reach of hooks and macros.
    password: defineArg(z.string(), { type: "password", label: "Password", ask: () => undefined }).optional(),
    url: arg.string("Site").optional(),
  },
  run: (given) => commands().save(given),
});

defineCommand({
  name: "lock-passwords",
  doc: "Forget the KeePassXC database's password, and take a copied password off the clipboard.",
  run: () => commands().lock(),
});
