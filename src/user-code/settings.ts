import { z } from "zod";
import { defineSetting } from "../core/settings";

declare module "../core/settings" {
  interface FeatureSettings {
    remoteExecution: boolean;
    unattendedPromptSeconds: number;
  }
}

defineSetting({
  name: "remoteExecution",
  doc: "Whether `keel --remote` may run code in this Keel. Any program of yours could then do so.",
  schema: z.boolean(),
  default: false,
});

defineSetting({
  name: "unattendedPromptSeconds",
  doc: "How long a script with no window may leave a prompt untouched before the run fails.",
  schema: z.number().positive().max(1_000_000),
  default: 5,
});
