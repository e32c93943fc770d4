import { defineViewModule } from "keel/core";
import type { Display, Layout, Pattern, Popup } from "./protocol";

export const display = defineViewModule<Display>(new URL("./display.client.ts", import.meta.url));
export const layout = defineViewModule<object, Layout>(new URL("./layout.client.ts", import.meta.url));
export const matches = defineViewModule<Pattern>(new URL("./search/matches.client.ts", import.meta.url));
export const popup = defineViewModule<Popup>(new URL("./completion/popup.client.ts", import.meta.url));
