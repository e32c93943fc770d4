import type { Profile } from "keel/core";

export default {
  name: "dev",
  doc: "Keeps data of its own, for trying out a config or a change to Keel beside the Keel that you use.",
} satisfies Profile;
