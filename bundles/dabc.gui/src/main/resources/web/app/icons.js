import { el } from "./dom.js";

const RING = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18Z";

/** @type {Record<string, string>} strokes on a grid of 24 */
const STROKES = {
  overview: "M4 4h7v7H4ZM13 4h7v4h-7ZM13 10h7v10h-7ZM4 13h7v7H4Z",
  control: "M12 3v8M7 6.3a8 8 0 1 0 10 0",
  flow: "M3 6h4l6 6h8M3 12h10M3 18h4l6-6M18 9l3 3-3 3",
  throughput: "M3 17l5-6 4 3 4-8 5 5",
  alarms: "M6 17V11a6 6 0 0 1 12 0v6l2 1H4ZM10 21h4",
  nodes: "M4 4h16v6H4ZM4 14h16v6H4ZM8 7h.01M8 17h.01",
  commands: "M5 7l5 5-5 5M13 17h6",
  parameters: "M4 7h9M17 7h3M4 17h3M11 17h9M13 4v6h4V4ZM7 14v6h4v-6Z",
  rates: "M4 18a9 9 0 1 1 16 0M12 14l4-5",
  histograms: "M5 20v-6M10 20V5M15 20v-10M20 20v-4",
  states: `${RING}M12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6Z`,
  infos: `${RING}M12 11v5M12 8h.01`,
  event: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13ZM15.5 15.5 20 20",
  runs: "M4 5h16v4H4ZM5 9v10h14V9M10 13h4",
  log: "M5 6h14M5 10h9M5 14h14M5 18h7",
  servers: `${RING}M3 12h18M12 3c4 5 4 13 0 18-4-5-4-13 0-18`,
  plugin: "M9 3v4M15 3v4M6 7h12v5a6 6 0 0 1-12 0ZM12 18v3",
  play: "M7 4.5v15L19 12Z",
  pause: "M8 5v14M16 5v14",
  stop: "M6 6h12v12H6Z",
  check: "M5 13l4 4L19 7",
  good: `${RING}M8 12.5l3 3 5-6`,
  warning: "M12 4 2.5 20h19ZM12 10v4M12 17h.01",
  error: "M8 3h8l5 5v8l-5 5H8l-5-5V8ZM9 9l6 6M15 9l-6 6",
  waiting: `${RING}M12 7v5l3 2`,
  unknown: `${RING}M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7M12 16.5h.01`,
  ring: RING,
  busy: "M12 3a9 9 0 1 0 9 9",
  dash: "M6 12h12",
  close: "M6 6l12 12M18 6 6 18",
  save: "M5 4h11l3 3v13H5ZM8 4v5h7M8 20v-6h8v6",
  undo: "M8 5 4 9l4 4M4 9h10a5 5 0 0 1 0 10h-4",
  theme: `${RING}M12 3v18M12 8h6M12 12h8M12 16h6`,
  edit: "M4 20l1-4L16 5l3 3L8 19Z",
  open: "M9 5l7 7-7 7",
  left: "M15 5l-7 7 7 7",
  up: "M5 15l7-7 7 7",
  down: "M5 9l7 7 7-7",
  launch: "M12 20V5M6 11l6-6 6 6",
  exit: "M10 4H5v16h5M10 12h10M16 8l4 4-4 4",
};

/** @param {string} name */
export function strokeOf(name) {
  return STROKES[name] ?? STROKES.ring;
}

/**
 * It only adorns: a word always stands beside it, or labels its button.
 *
 * @param {string} name
 */
export function icon(name) {
  return el(
    "svg.icon",
    { viewBox: "0 0 24 24", "aria-hidden": true, class: `icon-${name}` },
    el("path", { d: strokeOf(name) }),
  );
}
