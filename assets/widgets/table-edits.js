// Changes to a scenario's tables. Each gives the inputs to set, with the rows that refer to them kept in step.
(() => {
  const app = window.epiroute;
  const rowsOf = (name) => app.inputNamed(name).value;
  const hasIds = (table) => table.columns.some(({ identifier }) => identifier);
  const folded = (text) => String(text).trim().toLowerCase();

  /** A key for links and exported columns, from a name in any script. */
  function freeId(name, noun, taken) {
    const slug = folded(name ?? "")
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^a-z0-9]+/g, "_");
    const stem = slug.replace(/^_|_$/g, "").slice(0, 60) || noun.replace(/\W/g, "_");
    let id = stem;
    for (let number = 2; taken.has(id); number += 1) id = `${stem}_${number}`;
    return id;
  }

  /** Sets `table` to `rows`. References follow `renamed`; other tables' rows that lose theirs are listed in `gone`. */
  function withReferences(table, rows, renamed = {}) {
    const changes = { [table.name]: rows };
    const gone = [];
    const before = new Map(rowsOf(table.name).map((row) => [row.id, app.rowName(row)]));
    const ids = new Set(rows.map(({ id }) => id));
    const follow = (id) => (Object.hasOwn(renamed, id) ? renamed[id] : id);
    const isLost = (id) => before.has(id) && !ids.has(follow(id));
    for (const other of Object.values(app.fields)) {
      const columns = (other.columns ?? []).filter((column) => column.table === table.name).map(({ name }) => name);
      if (other.table === table.name) {
        const id = rowsOf(other.name);
        if (isLost(id) || follow(id) !== id) changes[other.name] = isLost(id) ? (rows[0]?.id ?? "") : follow(id);
      } else if (columns.length) {
        changes[other.name] = rowsOf(other.name).flatMap((row) => {
          if (!columns.some((name) => isLost(row[name]))) {
            return [{ ...row, ...Object.fromEntries(columns.map((name) => [name, follow(row[name])])) }];
          }
          gone.push({ noun: other.noun, text: columns.map((name) => before.get(row[name]) ?? "?").join(" to ") });
          return [];
        });
      }
    }
    // An analysis may be showing a row that has just been renamed or removed.
    const { draft, reply } = app.scenario.get();
    const picks = reply.option_controls.filter((option) => option.table === table.name && option.name in draft.options);
    const picked = ({ name }) => [name, isLost(draft.options[name]) ? undefined : follow(draft.options[name])];
    return { changes, options: Object.fromEntries(picks.map(picked)), gone };
  }

  function setCell(table, index, column, value) {
    const rows = rowsOf(table.name);
    const row = { ...rows[index], [column]: value };
    if (value === "") delete row[column];
    if (column !== "name" || !hasIds(table)) return { changes: { [table.name]: rows.with(index, row) }, gone: [] };
    row.id = freeId(value, table.noun, new Set(rows.toSpliced(index, 1).map(({ id }) => id)));
    return withReferences(table, rows.with(index, row), { [rows[index].id]: row.id });
  }

  function addRow(table) {
    const rows = rowsOf(table.name);
    const name = `${table.noun[0].toUpperCase()}${table.noun.slice(1)} ${rows.length + 1}`;
    const row = hasIds(table) ? { id: freeId(name, table.noun, new Set(rows.map(({ id }) => id))), name } : {};
    return { changes: { [table.name]: [...rows, row] }, gone: [] };
  }

  const removeRows = (table, keep) => withReferences(table, rowsOf(table.name).filter(keep));

  /** Rows from a spreadsheet, where other tables' rows go by name. A name that is unknown stays, to be marked. */
  function pasteRows(table, pasted, replace) {
    const existing = rowsOf(table.name);
    const idNamed = (rows, text) => rows.find((row) => [row.id, folded(app.rowName(row))].includes(folded(text)))?.id;
    const taken = new Set(replace ? [] : existing.map(({ id }) => id));
    const rows = pasted.map((cells) => {
      const row = { ...cells };
      for (const { name, table: target } of table.columns) {
        if (target && name in row) row[name] = idNamed(rowsOf(target), row[name]) ?? row[name];
      }
      if (!hasIds(table)) return row;
      row.name ??= row.id;
      row.id = freeId(row.id ?? idNamed(existing, row.name ?? "") ?? row.name, table.noun, taken);
      taken.add(row.id);
      return row;
    });
    return withReferences(table, replace ? rows : [...existing, ...rows]);
  }

  app.tableEdits = { setCell, addRow, removeRows, pasteRows };
})();
