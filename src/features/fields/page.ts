import { definePageModule } from "keel";
import type { FieldsPage } from "./protocol";

export const page = definePageModule<FieldsPage>(new URL("./fields.page.ts", import.meta.url));
