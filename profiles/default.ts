import type { Profile } from "keel/core";

export default { name: "default", doc: "Keeps your data in the XDG data folder." } satisfies Profile;
