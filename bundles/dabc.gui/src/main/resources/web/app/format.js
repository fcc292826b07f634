const PREFIXES = ["", "k", "M", "G", "T"];
const THREE_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, useGrouping: false });
const WHOLE = new Intl.NumberFormat("en");
const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const DATE = new Intl.DateTimeFormat("sv", { dateStyle: "short", timeStyle: "medium" });

export const byName = new Intl.Collator("en", { numeric: true }).compare;

/**
 * Three digits and a decimal prefix: 12345 gives ["12.3", "k"].
 *
 * @param {number} value
 */
export function scaled(value) {
  let step = 0;
  while (Math.abs(value) >= 999.5 * 1000 ** step && step < PREFIXES.length - 1) {
    step++;
  }
  return [THREE_DIGITS.format(value / 1000 ** step), PREFIXES[step]];
}

/** @param {number} value */
export function short(value) {
  return scaled(value).join("");
}

/**
 * @param {number} value
 * @param {string} unit
 */
export function withUnit(value, unit) {
  return scaled(value).join(" ") + unit;
}

/**
 * Events where there are any, since a buffer need not say how many it holds.
 *
 * @param {{eventsPerSecond: number, bytesPerSecond: number}} rates
 */
export function pace({ eventsPerSecond, bytesPerSecond }) {
  return eventsPerSecond > 0 || bytesPerSecond === 0
    ? withUnit(eventsPerSecond, "Ev/s")
    : withUnit(bytesPerSecond, "B/s");
}

/** @param {number} value */
export function whole(value) {
  return WHOLE.format(value);
}

/**
 * With its date, unless it is today.
 *
 * @param {number} timeMs
 */
export function clock(timeMs) {
  return (new Date(timeMs).toDateString() === new Date().toDateString() ? CLOCK : DATE).format(timeMs);
}

/** @param {string} instant */
export function date(instant) {
  return Number.isNaN(Date.parse(instant)) ? instant : DATE.format(Date.parse(instant));
}

/**
 * @param {number} count
 * @param {string} thing
 */
export function counted(count, thing) {
  return `${whole(count)} ${thing}${count === 1 ? "" : "s"}`;
}

/**
 * @param {string} text
 * @param {string | undefined} part
 */
export function has(text, part) {
  return !part || text.toLowerCase().includes(String(part).trim().toLowerCase());
}

/**
 * The next of 1, 2 and 5 times a power of ten.
 *
 * @param {number} value
 */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value > 0 ? value : 1));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}
