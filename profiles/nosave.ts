import type { Profile } from "keel/core";

export default { name: "nosave", doc: "Starts empty and keeps nothing.", nosave: true } satisfies Profile;
