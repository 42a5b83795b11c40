import assert from "node:assert/strict";
import { test } from "node:test";

import { addRow, counterparts, pasteRows, removeRows, setCells } from "../../assets/tables/edits.mjs";

const named = [{ name: "id", identifier: true }, { name: "name" }];
const people = (name) => ({ name, kind: "number", allowed: [0, 2e9] });
const region = (name, kind = "reference") => ({ name, kind, table: "regions" });
const table = (name, noun, ...columns) => ({ name, noun, columns });
const byAge = { name: "age_shares", label: "People by age" };
const regions = table("regions", "region", ...named, people("population"), people("vaccinated"), byAge);
const ages = table("ages", "age group", ...named);
const links = table("links", "link", region("origin"), region("destination"), people("visitors"));
const measures = table("measures", "measure", region("regions", "references"));
const values = {
  regions: [
    { id: "a", name: "Ash", population: 1000, age_shares: [1, 2, 3] },
    { id: "b", name: "Elm", population: 500 },
  ],
  ages: [{ id: "young" }, { id: "grown" }, { id: "old" }],
  links: [{ origin: "a", destination: "b", visitors: 5 }],
  measures: [{ regions: ["a"] }, { regions: ["a", "b"] }, {}],
};
const plan = { fields: [regions, ages, links, measures], valueOf: (name) => values[name] };

test("a renamed region is followed by links and by lists", () => {
  const { changes, gone } = setCells(plan, regions, [0], { name: "São Tomé" });
  assert.equal(changes.links[0].origin, "sao_tome");
  assert.deepEqual(changes.measures, [{ regions: ["sao_tome"] }, { regions: ["sao_tome", "b"] }, {}]);
  assert.deepEqual(gone, []);
});

test("a measure for a removed region alone goes with it, and does not spread everywhere", () => {
  const { changes, gone } = removeRows(plan, regions, [0]);
  assert.deepEqual(changes.measures, [{ regions: ["b"] }, {}]);
  assert.deepEqual(gone[0], { noun: "link", text: "Ash to Elm" });
  assert.equal(gone.length, 2);
});

test("people by age follow the table of ages", () => {
  assert.deepEqual(removeRows(plan, ages, [1]).changes.regions[0].age_shares, [1, 3]);
  assert.deepEqual(setCells(plan, ages, [1], { name: "Adults" }).changes.regions[0].age_shares, [1, 2, 3]);
  const added = addRow(plan, ages);
  assert.equal(added.changes.regions[0].age_shares, undefined);
  assert.equal(added.gone.length, 1);
});

test("a per cent under people is of each row's own population", () => {
  const rows = setCells(plan, regions, [0, 1], { vaccinated: "70,4 %" }).changes.regions;
  assert.deepEqual([rows[0].vaccinated, rows[1].vaccinated], [704, 352]);
});

test("replacing keeps the links of the regions that stay", () => {
  const pasted = [{ name: "A" }, { name: "Elm" }, { name: "ASH" }];
  const found = counterparts(plan, regions, pasted, (name) => ({ Elm: "b", ASH: "a" })[name]);
  const { changes } = pasteRows(plan, regions, pasted, found, "replace");
  assert.deepEqual(
    changes.regions.map(({ id }) => id),
    ["a_2", "b", "a"],
  );
  assert.deepEqual(changes.links, values.links);
});

test("updating links fills in those that exist and adds the others", () => {
  const pasted = [
    { origin: "b", destination: "a", migrants: 2 },
    { origin: "a", destination: "b", migrants: 1 },
  ];
  const { changes } = pasteRows(plan, links, pasted, counterparts(plan, links, pasted), "update");
  assert.deepEqual(changes.links, [{ ...values.links[0], migrants: 1 }, pasted[0]]);
});
