import assert from "node:assert/strict";
import { ReadableStream } from "node:stream/web";
import { test } from "node:test";
import { TextEncoder } from "node:util";
import { jsonLines } from "../../assets/core/lines.mjs";

test("lines come whole wherever the network cuts them, and a last one that was cut off is left out", async () => {
  const bytes = new TextEncoder().encode('{"progress":0.5}\n{"reply":"दिल्ली"}\n{"cut');
  for (let cut = 0; cut <= bytes.length; cut += 1) {
    const stream = new ReadableStream({
      start(controller) {
        controller.enqueue(bytes.slice(0, cut));
        controller.enqueue(bytes.slice(cut));
        controller.close();
      },
    });
    const lines = [];
    for await (const line of jsonLines(stream)) lines.push(line);
    assert.deepEqual(lines, [{ progress: 0.5 }, { reply: "दिल्ली" }]);
  }
});
