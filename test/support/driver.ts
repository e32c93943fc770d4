// Loaded into the Keel under test by its config. Evaluates what the test sends on standard input.

import { evaluateCode } from "keel/core";

async function answer({ id, code }) {
  try {
    console.log(
      `\0${JSON.stringify({ id, value: await evaluateCode(code) }, (_, value) => (value?.kinds ? value.id : value))}`,
    );
  } catch (error) {
    console.log(`\0${JSON.stringify({ id, error: error?.message ?? String(error) })}`);
  }
}

export async function drive() {
  for await (const line of console) if (line) answer(JSON.parse(line));
  // The test has gone.
  process.kill(process.pid, "SIGTERM");
}
