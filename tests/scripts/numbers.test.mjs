import assert from "node:assert/strict";
import { test } from "node:test";

import { decimalMark, readList, readNumber } from "../../assets/core/numbers.mjs";

const GERMAN = { mark: "," };

test("a number with one reading is read so in any language", () => {
  const meant = [
    ["0,6", 0.6],
    ["0.6", 0.6],
    [",5", 0.5],
    ["0,125", 0.125],
    ["1234,567", 1234.567],
    ["1.234.567", 1234567],
    ["1,234,567.5", 1234567.5],
    ["1.234,5", 1234.5],
    ["12,34,567", 1234567],
    ["250\u202f000", 250000],
    ["1 234,56", 1234.56],
    ["1’234.5", 1234.5],
    ["− 2,5e-3", -0.0025],
    ["1.5 ×", 1.5],
    ["२५०", 250],
    ["٣٫٥", 3.5],
    ["-0", 0],
  ];
  for (const mark of ".,") for (const [text, value] of meant) assert.deepEqual(readNumber(text, { mark }), { value }, text);
});

test("what is no number is not read as one", () => {
  for (const text of ["", ".", "many", "1,2,3", "1.234,567.8", "12 34", "1,234.567,890", "1e999", "5%", "1-2", "0x10"]) {
    assert.deepEqual(readNumber(text), {}, text);
  }
});

test("three digits after the mark are thousands in a whole number", () => {
  for (const mark of ".,") {
    for (const text of ["250.000", "250,000"]) assert.deepEqual(readNumber(text, { mark, counts: true }), { value: 250000 });
  }
});

test("where the page and the person write alike, their way decides", () => {
  assert.deepEqual(readNumber("1.125"), { value: 1.125 });
  assert.deepEqual(readNumber("1,125"), { value: 1125 });
  assert.deepEqual(readNumber("1,125", { allowed: [0, 20] }), { value: 1125 }); // to be refused, not guessed
});

test("otherwise the range decides, or the person is asked", () => {
  assert.deepEqual(readNumber("1,125", { ...GERMAN, allowed: [0, 20] }), { value: 1.125 });
  assert.deepEqual(readNumber("1.125", { ...GERMAN, allowed: [0, 20] }), { value: 1.125 });
  assert.deepEqual(readNumber("1.125", { ...GERMAN, allowed: [100, 1e6] }), { value: 1125 });
  assert.deepEqual(readNumber("1.125", GERMAN), { readings: [1125, 1.125] });
  assert.deepEqual(readNumber("250.000"), { readings: [250000, 250] });
});

test("a German's round thousands need no question", () => {
  assert.deepEqual(readNumber("250.000", { ...GERMAN, allowed: [0, 1e9] }), { value: 250000 });
  assert.deepEqual(readNumber("12.500", GERMAN), { value: 12500 });
  assert.deepEqual(readNumber("1.500", { ...GERMAN, allowed: [0, 20] }), { value: 1.5 });
});

test("a list keeps its gaps and its faults, and is asked about as a whole", () => {
  assert.deepEqual(readList("1,2, ,x 4", "."), [[1, 2, null, "x", 4]]);
  assert.deepEqual(readList("1,200\n\n3", "."), [[1200, null, 3]]);
  assert.deepEqual(readList("0,5 1,25, 2", ","), [[0.5, 1.25, 2]]);
  assert.deepEqual(readList("1, , 2", ","), [[1, null, 2]]);
  assert.deepEqual(readList("1.234; 7", ","), [
    [1234, 7],
    [1.234, 7],
  ]);
  assert.deepEqual(readList("", ","), [[]]);
});

test("a per cent box gives the exact share", () => {
  const share = { ...GERMAN, percent: true, allowed: [0, 1] };
  assert.deepEqual(readNumber("0,6", share), { value: 0.006 });
  assert.deepEqual(readNumber("0.085 %", share), { value: 0.00085 });
  assert.deepEqual(readNumber("%60", share), { value: 0.6 });
  assert.deepEqual(readNumber("12,345", share), { value: 0.12345 });
});

test("whatever a language writes is read back or offered, and never read as another number", () => {
  for (const language of ["en-US", "en-IN", "de-DE", "de-CH", "fr-FR", "es-ES", "pt-BR", "ar-EG", "bn-BD", "mr-IN"]) {
    for (let step = 1; step < 400; step += 1) {
      const value = Number(`${(step * 7919) % 100003}e${(step % 9) - 5}`);
      const text = value.toLocaleString(language, { maximumFractionDigits: 9 });
      const read = readNumber(text, { mark: decimalMark(language) });
      assert.ok(read.value === value || read.readings?.includes(value), `${language} ${text}`);
    }
  }
});
