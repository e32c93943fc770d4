import type { Profile } from "keel";

export default { name: "nosave", doc: "Starts empty and keeps nothing.", nosave: true } satisfies Profile;
