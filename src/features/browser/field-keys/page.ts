import { definePageModule } from "keel/core";
import type { FieldsPage } from "./protocol";

export const page = definePageModule<FieldsPage>(new URL("./fields.page.ts", import.meta.url));
