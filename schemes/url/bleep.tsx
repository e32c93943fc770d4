// An example of a scheme: `bleep:20` is a list of twenty bleeps and bloops.

import { defineScheme } from "keel/core";

defineScheme({
  name: "bleep",
  handle(_request, { url }) {
    const length = Math.min(Number.parseInt(url.slice("bleep:".length), 10) || 0, 10_000);
    return (
      <main>
        <title>Bleep bloop?</title>
        <h1>Bleep bloop?</h1>
        <ol>
          {Array.from({ length }, () => (
            <li>{Math.random() < 0.5 ? "bleep" : "bloop"}</li>
          ))}
        </ol>
      </main>
    );
  },
});
