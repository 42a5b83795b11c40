// What the other scripts share. Dash loads them in alphabetical order, so this one comes first.
// `window.epiroute` is also where Dash looks for the components of components/widgets.py.
window.epiroute = (() => {
  const h = React.createElement;
  const url = (path) => document.body.dataset.root + path;

  /** A value that components can follow. */
  function store(value) {
    const listeners = new Set();
    const subscribe = (listener) => {
      listeners.add(listener);
      return () => listeners.delete(listener);
    };
    return {
      get: () => value,
      set(changes) {
        value = { ...value, ...changes };
        listeners.forEach((listener) => listener());
      },
      subscribe,
      use: () => React.useSyncExternalStore(subscribe, () => value),
    };
  }

  function remembered(key) {
    try {
      return localStorage.getItem(key);
    } catch {
      return null; // storage is blocked
    }
  }

  const preferences = store({ indian: remembered("epiroute.grouping") === "indian" });

  /** The server writes 1,234,567; this rewrites it as 12,34,567 for those who ask. */
  function grouped(text) {
    if (!preferences.get().indian || typeof text !== "string") return text;
    return text.replace(/(?<![\d.,])\d{1,3}(,\d{3})+(?!\d)/g, (number) =>
      number.replaceAll(",", "").replace(/\B(?=(\d\d)*\d{3}$)/g, ","),
    );
  }

  /** Equality of JSON values, whatever the order of their keys. */
  function same(first, second) {
    if (first === second) return true;
    if (!first || !second || typeof first !== "object" || typeof second !== "object") return false;
    const keys = Object.keys(first);
    return keys.length === Object.keys(second).length && keys.every((key) => same(first[key], second[key]));
  }

  const button = (label, onClick, properties) => h("button", { type: "button", onClick, ...properties }, label);
  const notice = (text, kind = "", key = text) => h("p", { key, className: `notice ${kind}` }, grouped(text));

  const grouping = document.getElementById("grouping");
  grouping.value = preferences.get().indian ? "indian" : "international";
  grouping.addEventListener("change", () => {
    preferences.set({ indian: grouping.value === "indian" });
    try {
      localStorage.setItem("epiroute.grouping", grouping.value);
    } catch {
      // It then holds for this page only.
    }
  });

  document.querySelector(".skip").addEventListener("click", () => {
    const main = document.querySelector("main");
    main.tabIndex = -1;
    main.focus();
  });

  // A <details class="menu"> closes like a menu: on Escape, and on a click or focus elsewhere.
  const openMenus = () => document.querySelectorAll("details.menu[open]");
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, (event) =>
      openMenus().forEach((menu) => (menu.open = event.composedPath().includes(menu))),
    );
  }
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    openMenus().forEach((menu) => {
      menu.open = false;
      menu.querySelector("summary").focus();
    });
  });

  return { h, url, store, preferences, grouped, same, button, notice };
})();
