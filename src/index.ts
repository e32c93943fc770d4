// `keel`: what users import. It loads every feature, so nothing below it may import it.

import * as core from "keel/core";
import * as chosen from "./api/chosen";
import * as deprecated from "./api/deprecated";
import "./features/index";
import { offerModules } from "./user-code/load";

export * from "./api/chosen";
export * from "./api/deprecated";

offerModules({ keel: { ...chosen, ...deprecated }, "keel/core": core });
