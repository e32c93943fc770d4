import { fileURLToPath } from "node:url";
import { defineScheme } from "keel";

defineScheme({
  name: "file",
  slashes: true,
  network: true,
  async handle(_request, { url }) {
    const file = Bun.file(fileURLToPath(url));
    if (!(await file.exists())) return new Response(`No such file: ${file.name}`, { status: 404 });
    // The sandbox gives each file an origin of its own, so that a script in one cannot read another.
    const headers = {
      "content-type": file.type,
      "content-security-policy": "sandbox allow-scripts allow-forms allow-modals allow-popups",
    };
    return new Response(file, { headers });
  },
});
