/**
 * Each whole line of a stream of JSON lines, as soon as it has come. One that was cut off is left out.
 * @param {ReadableStream<Uint8Array>} stream
 * @returns {AsyncGenerator<Json>}
 */
export async function* jsonLines(stream) {
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let begun = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = decoder.decode(piece.value, { stream: true }).split("\n");
    lines[0] = begun + lines[0];
    begun = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}
