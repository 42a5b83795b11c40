import assert from "node:assert/strict";
import { test } from "node:test";
import { apart, flattened, kilometres } from "../../assets/core/globe.mjs";

const at = (latitude, longitude) => ({ latitude, longitude });

test("from the equator to a pole is a quarter of the way round", () => {
  assert.ok(Math.abs(kilometres(at(0, 30), at(90, 0)) - (Math.PI * 6371) / 2) < 1e-6);
  assert.ok(Number.isNaN(kilometres(at(0, 30), {})));
});

test("north is up, and islands on both sides of the date line stay together", () => {
  const [west, east, north] = flattened([at(-18, 178), at(-18, -179), at(-16, 179)], 300, 300);
  assert.ok(west.x < north.x && north.x < east.x && north.y < west.y);
  assert.ok(Math.abs(east.x - west.x - 3 * (north.x - west.x)) < 1e-6);
});

test("a capital comes out from under its province, and a far place stays put", () => {
  const far = { x: 200, y: 200, r: 5 };
  const [province, capital, other] = apart([{ x: 50, y: 50, r: 15 }, { x: 50, y: 50, r: 5 }, far]);
  assert.ok(Math.hypot(province.x - capital.x, province.y - capital.y) > province.r);
  assert.deepEqual(other, far);
});
