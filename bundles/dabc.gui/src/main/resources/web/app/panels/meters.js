import { el } from "../dom.js";
import { roundUp, short } from "../format.js";

/** @import {Attributes, Meter, Series} from "../types.js" */

/**
 * @typedef {{value: number, lower: number, upper: number, share: (value: number) => number, past: number[],
 *   series: Series | undefined, meter: Meter}} Gauge
 */

/**
 * @param {number} value
 * @param {Meter} meter
 * @param {Attributes} attributes
 * @param {Series | undefined} series
 * @returns {Gauge}
 */
export function gaugeOf(value, meter, attributes, series) {
  const past = (series?.values ?? []).filter((each) => each !== null);
  const fixed = { lower: attributes.lower ?? meter.lower, upper: attributes.upper ?? meter.upper };
  const isAuto = attributes.autoscale || !(fixed.upper > fixed.lower);
  const { lower, upper } = isAuto ? { lower: 0, upper: roundUp(Math.max(value, ...past)) } : fixed;
  /** @param {number} each */
  const stretch = (each) => (attributes.log ? Math.log10(1 + Math.max(0, each - lower)) : each - lower);
  return {
    value,
    lower,
    upper,
    past,
    series,
    meter,
    share: (each) => Math.max(0, Math.min(1, stretch(each) / stretch(upper))),
  };
}

/** @param {Gauge} gauge */
function limits({ lower, upper, value }) {
  return el(
    "div.limits",
    null,
    el("span", null, short(lower)),
    el("span", null, `${short(upper)}${value > upper ? " ▸" : ""}`),
  );
}

/** @param {Gauge} gauge */
function alarmShares({ meter, share }) {
  return meter.alarmUpper > meter.alarmLower
    ? [meter.alarmLower, meter.alarmUpper].map(share).filter((at) => at > 0 && at < 1)
    : [];
}

/** @param {Gauge} gauge */
function bar(gauge) {
  return [
    el(
      "svg.bar",
      { viewBox: "0 0 100 10", preserveAspectRatio: "none" },
      el("rect.track", { width: 100, height: 10 }),
      el("rect.level", { width: 100 * gauge.share(gauge.value), height: 10 }),
      alarmShares(gauge).map((at) => el("path.limit", { d: `M${100 * at} 0v10` })),
    ),
    limits(gauge),
  ];
}

/** @param {Gauge} gauge */
function arc(gauge) {
  const d = "M10 50a40 40 0 0 1 80 0";
  /** @param {number} at */
  const turned = (at) => `rotate(${180 * at} 50 50)`;
  return [
    el(
      "svg.arc",
      { viewBox: "0 2 100 52" },
      el("path.track", { d }),
      el("path.level", { d, pathLength: 1, "stroke-dasharray": `${gauge.share(gauge.value)} 2` }),
      alarmShares(gauge).map((at) => el("path.limit", { d: "M3 50h14", transform: turned(at) })),
      el("path.needle", { d: "M50 50H20", transform: turned(gauge.share(gauge.value)) }),
    ),
    limits(gauge),
  ];
}

/** @param {Gauge} gauge */
function trend(gauge) {
  const values = gauge.series?.values ?? [];
  const line = values
    .map((value, at) =>
      value === null
        ? ""
        : `${typeof values[at - 1] === "number" ? "L" : "M"}${(100 * at) / (values.length - 1)} ${39 - 38 * gauge.share(value)}`,
    )
    .join("");
  return [
    el(
      "svg.trend",
      { viewBox: "0 0 100 40", preserveAspectRatio: "none" },
      el("rect.track", { width: 100, height: 40 }),
      alarmShares(gauge).map((at) => el("path.limit", { d: `M0 ${39 - 38 * at}h100` })),
      el("path.level", { d: line }),
    ),
    el(
      "div.limits",
      null,
      el("span", null, "2 minutes"),
      el("span", null, `${short(gauge.lower)} to ${short(gauge.upper)}`),
    ),
  ];
}

/**
 * How often the rate has stood where, in the last two minutes.
 *
 * @param {Gauge} gauge
 */
function stat(gauge) {
  const { past, share } = gauge;
  const bins = new Array(25).fill(0);
  past.forEach((value) => bins[Math.min(bins.length - 1, Math.floor(share(value) * bins.length))]++);
  const mean = past.reduce((sum, value) => sum + value, 0) / past.length;
  const spread = Math.sqrt(past.reduce((sum, value) => sum + (value - mean) ** 2, 0) / past.length);
  const tallest = Math.max(1, ...bins);
  return [
    el(
      "svg.stat",
      { viewBox: "0 0 100 40", preserveAspectRatio: "none" },
      el("rect.track", { width: 100, height: 40 }),
      el("path.level", {
        d: bins.map((count, at) => `M${4 * at + 0.3} 40v${(-38 * count) / tallest}h3.4V40Z`).join(""),
      }),
    ),
    el(
      "div.limits",
      null,
      el("span", null, short(gauge.lower)),
      el("span", null, past.length > 0 && `mean ${short(mean)} ± ${short(spread)}`),
      el("span", null, short(gauge.upper)),
    ),
  ];
}

/** @type {Record<string, (gauge: Gauge) => import("preact").ComponentChildren>} */
export const MODES = { bar, arc, trend, stat };
