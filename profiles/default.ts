import type { Profile } from "keel";

export default { name: "default", doc: "Keeps your data in the XDG data folder." } satisfies Profile;
