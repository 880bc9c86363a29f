export const turn = () => new Promise((resolve) => setImmediate(resolve));
export const textOf = (stream) => new Response(stream).text();

/** A promise with its `resolve` and `reject`. */
export function gate() {
  let settlers;
  const promise = new Promise((resolve, reject) => {
    settlers = { resolve, reject };
  });
  return Object.assign(promise, settlers);
}

/** Reads a stream one chunk of text at a time; undefined at its end. */
export function chunksOf(stream) {
  const reader = stream.getReader();
  const next = async () => {
    const { value } = await reader.read();
    return value && Buffer.from(value).toString();
  };
  return Object.assign(next, { cancel: () => reader.cancel() });
}
