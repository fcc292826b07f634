import { h } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { useFetched } from "./api.js";
import { el } from "./dom.js";
import { short } from "./format.js";
import { choice } from "./widgets.js";

/** @import {Series} from "./types.js" */

const REFRESH_MS = 2000;

/** @type {[string, string][]} */
const SPANS = [
  ["120", "2 minutes"],
  ["600", "10 minutes"],
  ["3600", "1 hour"],
  ["43200", "12 hours"],
];

/**
 * The server keeps the past, so it survives a reload.
 *
 * @param {string[]} names
 * @param {number} seconds
 * @returns {Record<string, Series | undefined>}
 */
export function useHistory(names, seconds) {
  const query = new URLSearchParams([["seconds", String(seconds)], ...names.map((name) => ["name", name])]);
  return useFetched(names.length > 0 ? `history?${query}` : "", REFRESH_MS).data ?? {};
}

/** @param {number | undefined} seconds */
export function isSpan(seconds) {
  return SPANS.some(([span]) => span === String(seconds));
}

/**
 * @param {number} seconds
 * @param {(seconds: number) => void} onChoice
 */
export function spanChoice(seconds, onChoice) {
  return choice("Last", String(seconds), SPANS, (value) => onChoice(Number(value)));
}

/**
 * A canvas knows no CSS variables, so each colour is looked up when it is drawn.
 *
 * @param {HTMLElement} place
 * @param {string} unit
 * @returns {uPlot.Options}
 */
function optionsFor(place, unit) {
  const style = getComputedStyle(place);
  const size = parseFloat(style.fontSize);
  const axis = {
    font: `${size * 0.85}px ${style.fontFamily}`,
    stroke: () => style.color,
    grid: { stroke: () => style.borderColor, width: 1 },
    ticks: { show: false },
    gap: size / 2,
  };
  return {
    width: place.clientWidth,
    height: place.clientHeight,
    legend: { show: false },
    cursor: { y: false, drag: { x: false } },
    scales: { y: { range: (_, __, highest) => [0, highest > 0 ? highest * 1.15 : 1] } },
    axes: [
      { ...axis, size: size * 2, space: size * 7, values: (plot, times) => times.map((time) => timeOf(time, plot)) },
      { ...axis, size: size * 3.6, space: size * 2.4, values: (_, values) => values.map(short) },
    ],
    series: [
      {},
      { stroke: () => style.outlineColor, fill: () => style.columnRuleColor, width: size / 8, points: { show: false } },
    ],
    hooks: {
      setCursor: [
        ({ cursor, data }) => {
          const value = data[1][cursor.idx ?? -1];
          place.dataset.reading = typeof value === "number" ? `${short(value)} ${unit}` : "";
        },
      ],
    },
  };
}

/**
 * @param {number} seconds
 * @param {uPlot} plot
 */
function timeOf(seconds, plot) {
  const isShort = (plot.scales.x.max ?? 0) - (plot.scales.x.min ?? 0) <= 600;
  return new Date(seconds * 1000).toTimeString().slice(0, isShort ? 8 : 5);
}

/** @param {{series: Series | undefined, unit: string}} props */
function Plot({ series, unit }) {
  const place = useRef(/** @type {HTMLElement | null} */ (null));
  const plot = useRef(/** @type {uPlot | null} */ (null));
  useLayoutEffect(() => {
    const element = /** @type {HTMLElement} */ (place.current);
    // The fonts follow the window's size, so the plot is made anew.
    const watch = new ResizeObserver(() => {
      const data = plot.current?.data ?? [[], []];
      plot.current?.destroy();
      plot.current = new uPlot(optionsFor(element, unit), data, element);
    });
    plot.current = new uPlot(optionsFor(element, unit), [[], []], element);
    watch.observe(element);
    return () => {
      watch.disconnect();
      plot.current?.destroy();
    };
  }, [unit]);
  useEffect(() => {
    if (series) {
      const { endS, stepS, values } = series;
      plot.current?.setData([values.map((_, at) => endS - (values.length - 1 - at) * stepS), values]);
    }
  }, [series, unit]);
  return el("div.plot", { ref: place, role: "img", "aria-label": `${unit} over time` });
}

/** @param {{name: string, unit: string, seconds: number}} props */
export function RateChart({ name, unit, seconds }) {
  return h(Plot, { series: useHistory([name], seconds)[name], unit });
}
