import { defineScheme } from "keel/core";

defineScheme({
  name: "file",
  slashes: true,
  network: true,
  handle: async (request, context) => (await import("./file-responses")).respond(request, context),
});
