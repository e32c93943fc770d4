/** Polls until `read` gives `expected`, or without that anything truthy, and returns the value. */
export async function until(read, ...expected) {
  const deadline = Date.now() + Number(process.env.KEEL_TEST_PATIENCE ?? 60) * 1000;
  for (;;) {
    let value: unknown;
    try {
      value = await read();
      if (expected.length > 0 ? Bun.deepEquals(value, expected[0]) : value) return value;
    } catch (error) {
      value = error.message;
    }
    if (Date.now() > deadline) {
      const wanted = expected.length > 0 ? Bun.inspect(expected[0]) : "something truthy";
      throw new Error(`Waited for ${read.source ?? read} to give ${wanted}; it last gave ${Bun.inspect(value)}`);
    }
    await Bun.sleep(20);
  }
}
