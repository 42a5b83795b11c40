// Between stored values and what a person reads, types or drags.
(() => {
  const { grouped } = window.epiroute;
  const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
  const DAY_MS = 86_400_000;
  const LOG_STEPS = 200;
  const isNumeric = (field) => ["number", "share", "whole"].includes(field.kind);

  // Dates stay text or whole days in UTC, so that no time zone can move them.
  const dayNumber = (iso) => Date.parse(`${iso}T00:00:00Z`) / DAY_MS;
  const isoDate = (days) => new Date(days * DAY_MS).toISOString().slice(0, 10);

  function numberText(value) {
    const size = Math.abs(value);
    if (size > 0 && size < 1e-4) return Number(value.toPrecision(6)).toExponential();
    const digits = size >= 1e5 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 6 };
    return grouped(value.toLocaleString("en-US", digits));
  }

  function shown(field, value) {
    if (value === undefined || value === null) return "";
    if (Array.isArray(value)) return value.map((entry) => entry ?? "").join(", ");
    if (typeof value === "number" && isNumeric(field)) return numberText(field.kind === "share" ? value * 100 : value);
    const [, year, month, day] = (field.kind === "date" && /^(\d{4})-(\d\d)-(\d\d)$/.exec(value)) || [];
    return MONTHS[month - 1] ? `${Number(day)} ${MONTHS[month - 1]} ${year}` : String(value);
  }

  function typedNumber(text, isShare) {
    let digits = text
      .replace(/\s/g, "")
      .replace("−", "-")
      .replace(isShare ? /%$/ : /[×x]$/, "");
    // Commas go only where they group thousands, so that "0,5" is refused and not read as 5.
    if (/^[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/.test(digits)) digits = digits.replaceAll(",", "");
    const [, mantissa, exponent] = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?$/i.exec(digits) ?? [];
    const value = Number(`${mantissa}e${Number(exponent ?? 0) - (isShare ? 2 : 0)}`); // 0.085% is exactly 0.00085
    return Number.isFinite(value) ? value : text;
  }

  /** The month must be a name, as 8/2/2030 has two readings. Without a year, the date stays in the year it was in. */
  function typedDate(text, before) {
    const dayFirst = text.replace(/^([a-z]{3,9})\.?\s*(\d{1,2}(?:st|nd|rd|th)?)\b/i, "$2 $1");
    const [, day, name, year = /^\d{4}(?=-)/.exec(before)?.[0]] =
      /^(\d{1,2})(?:st|nd|rd|th)?[\s/-]*([a-z]{3,9})[\s.,/-]*(\d{4})?$/i.exec(dayFirst) ?? [];
    const month = MONTHS.findIndex((short) => name?.toLowerCase().startsWith(short.toLowerCase())) + 1;
    return month && year ? `${year}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}` : text;
  }

  /** A column pasted from a spreadsheet has one number a line, perhaps with grouping commas. */
  function typedList(text) {
    const entries = text ? text.split(/[\n\t;]/.test(text) ? /\r?\n|[\t;]/ : /\s*,\s*|\s+/) : [];
    return entries.map((entry) => (entry.trim() ? typedNumber(entry.trim()) : null));
  }

  /** What cannot be read is passed on as typed, for the server to name. */
  function typed(field, entry, before) {
    const text = entry.trim();
    if (field.kind === "date") return typedDate(text, before);
    if (field.kind === "numbers") return typedList(text);
    return isNumeric(field) ? typedNumber(text, field.kind === "share") : text;
  }

  /** A slider's range, and the two ways between its positions and values. */
  function scale(field) {
    const [low, high] = field.span;
    const within = (value) => Math.min(Math.max(value, low), high);
    if (field.kind === "date") {
      return { min: dayNumber(low), max: dayNumber(high), step: 1, position: dayNumber, value: isoDate };
    }
    if (field.log) {
      const rounded = (value) => (field.kind === "whole" ? Math.round(value) : Number(value.toPrecision(3)));
      return {
        min: field.allowed[0] === 0 ? -1 : 0, // one step below the scale is zero
        max: LOG_STEPS,
        step: 1,
        position: (value) => (value > 0 ? (LOG_STEPS * Math.log(value / low)) / Math.log(high / low) : -1),
        value: (position) => (position < 0 ? 0 : within(rounded(low * (high / low) ** (position / LOG_STEPS)))),
      };
    }
    const hundredth = (high - low) / 100 || 1;
    const power = 10 ** Math.floor(Math.log10(hundredth) + 1e-9);
    const tidy = Number((power * [5, 2, 1].find((size) => size * power <= hundredth * 1.000001)).toPrecision(1));
    const step = field.kind === "whole" ? (high - low <= 400 ? 1 : Math.max(1, tidy)) : tidy;
    const clean = (value) => Number(value.toPrecision(12));
    return {
      min: clean(Math.floor(low / step + 1e-9) * step),
      max: clean(Math.ceil(high / step - 1e-9) * step),
      step,
      position: (value) => value,
      value: (position) => within(clean(position)),
    };
  }

  window.epiroute.values = { shown, typed, scale, isNumeric };
})();
