/** Starts reading at once, and later gives what it has read. An error comes in its place, after the values before it. */
export function readAhead<Value>(source: AsyncIterable<Value>): AsyncIterable<Value> {
  const values: Value[] = [];
  const reading = (async () => {
    for await (const value of source) values.push(value);
  })();
  const ended = reading.catch(() => {});
  return (async function* () {
    await ended;
    yield* values;
    await reading;
  })();
}

/** Works on up to `most` values at once, and gives the results in the values' order. */
export async function* mapInOrder<Value, Result>(
  source: AsyncIterable<Value>,
  most: number,
  work: (value: Value) => Promise<Result>,
): AsyncIterable<Result> {
  const pending: Promise<Result>[] = [];
  for await (const value of source) {
    const result = work(value);
    // It is awaited in its turn, unless an earlier one fails.
    result.catch(() => {});
    if (pending.push(result) >= most) yield* pending.splice(0, 1);
  }
  yield* pending;
}
