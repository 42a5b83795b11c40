// Scenarios kept in this browser. Each is a scenario file under a key of its own, so that two tabs cannot
// overwrite each other's and one damaged entry cannot hide the rest.
(() => {
  const app = window.epiroute;
  const PREFIX = "epiroute.kept.";
  const OPENED = "epiroute.opened";
  const LONGEST_NAME = 80;
  const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

  function parsed(text) {
    try {
      const file = JSON.parse(text);
      return typeof file.model === "string" && typeof file.name === "string" && isObject(file.inputs) ? file : null;
    } catch {
      return null;
    }
  }

  /** Oldest first. What is not a scenario file is passed over and left as it is. */
  function read() {
    try {
      const ids = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
      const entries = ids.sort().map((id) => ({ id, file: parsed(localStorage.getItem(id)) }));
      return { entries: entries.filter(({ file }) => file), blocked: false };
    } catch {
      return { entries: [], blocked: true };
    }
  }

  const state = app.store(read());
  for (const type of ["storage", "pageshow"]) window.addEventListener(type, () => state.set(read()));

  /** Gives why it failed, or "". */
  function write(id, file) {
    try {
      if (file) localStorage.setItem(id, JSON.stringify(file));
      else localStorage.removeItem(id);
      state.set(read());
      return "";
    } catch (error) {
      return `This browser's storage is ${error.name === "QuotaExceededError" ? "full" : "blocked"}`;
    }
  }

  const sameInputs = (first, second) => first.model === second.model && app.same(first.inputs, second.inputs);
  const tidy = (name) => name.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").trim();

  /** `name`, or "name (2)" where another scenario of the model has it: keeping never overwrites. */
  function freeName(name, model, id) {
    const others = read().entries.filter((entry) => entry.id !== id && entry.file.model === model);
    const stem = [...name].slice(0, LONGEST_NAME - 8).join("");
    let free = name;
    for (let copy = 2; others.some(({ file }) => file.name === free); copy += 1) free = `${stem} (${copy})`;
    return free;
  }

  /** Gives the entry, and a `failure` if it could not be stored. With an `id` it replaces that entry. */
  function keep(given, id) {
    const name = tidy(given.name ?? "") || "Scenario";
    const twin = !id && read().entries.find(({ file }) => app.same(file, { ...given, name }));
    if (twin) return { entry: twin, failure: "" };
    const file = { ...given, name: freeName(name, given.model, id) };
    const entry = { id: id ?? `${PREFIX}${Date.now()}-${Math.random().toString(36).slice(2, 8)}`, file };
    return { entry, failure: write(entry.id, file) };
  }

  /** A link holds no name, so the name of what was opened last goes to its page this way. */
  function noteOpened(file) {
    try {
      sessionStorage.setItem(OPENED, JSON.stringify(file));
    } catch {
      // The page then opens without the name.
    }
  }

  /** The name under which these inputs were last opened or kept; "" if there is none. */
  function nameOf(file) {
    const files = state.get().entries.map((entry) => entry.file);
    try {
      files.unshift(parsed(sessionStorage.getItem(OPENED)));
    } catch {
      // Storage is blocked.
    }
    return files.findLast((other) => other && sameInputs(other, file))?.name ?? "";
  }

  const remove = (id) => write(id, null);
  app.kept = { use: state.use, get: state.get, keep, remove, sameInputs, noteOpened, nameOf, LONGEST_NAME };
})();
