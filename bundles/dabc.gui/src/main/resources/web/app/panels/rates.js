import { Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { useCell } from "../cell.js";
import { isSpan, RateChart, spanChoice, useHistory } from "../chart.js";
import { el } from "../dom.js";
import { has, short } from "../format.js";
import { changeRecord, layout, useOptions } from "../layout.js";
import { topic } from "../live.js";
import { badge, button, check, choice, Dialog, iconButton, nothing, search, usePage } from "../widgets.js";
import { gaugeOf, MODES } from "./meters.js";
import { COLORS, gridProps, gridTools, ownerOf, paint, titleOf, useRecords } from "./records.js";

/** @import {Attributes, Meter, PanelProps, Parameter, Series} from "../types.js" */

/** As many as the names of one request for their history leave room for. */
const PAGE = 48;

const TREND_S = 120;

/** @type {[string, string][]} */
const MODE_CHOICES = [
  ["", "as given"],
  ["arc", "arc"],
  ["bar", "bar"],
  ["trend", "trend"],
  ["stat", "statistics"],
];

/**
 * @param {Attributes} attributes
 * @param {(change: Attributes) => void} change
 */
function scaleTools(attributes, change) {
  /**
   * @param {string} label
   * @param {"lower" | "upper"} key
   */
  const limit = (label, key) =>
    el(
      "label.inline",
      null,
      label,
      el("input.narrow", {
        type: "number",
        step: "any",
        placeholder: "as given",
        // It is redrawn with every rate, and what is being typed must stay.
        ref: (/** @type {HTMLInputElement | null} */ input) => {
          if (input && input !== document.activeElement) {
            input.value = String(attributes[key] ?? "");
          }
        },
        onChange: ({ currentTarget }) =>
          change({ [key]: currentTarget.value === "" ? undefined : Number(currentTarget.value) }),
      }),
    );
  return [
    choice("Display", attributes.mode ?? "", MODE_CHOICES, (mode) => change({ mode: mode || undefined })),
    check("Autoscale", attributes.autoscale ?? false, (autoscale) => change({ autoscale })),
    check("Logarithmic", attributes.log ?? false, (log) => change({ log })),
    limit("From", "lower"),
    limit("to", "upper"),
  ];
}

/**
 * @param {Parameter} rate
 * @param {Attributes} attributes
 * @param {Series | undefined} series
 * @param {() => void} onAdjust
 */
function card(rate, attributes, series, onAdjust) {
  const meter = /** @type {Meter} */ (rate.meter);
  const value = rate.linked ? Number(rate.value) : 0;
  const runs = (topic("nodes").value.byKey.get(rate.node)?.state ?? "Running") === "Running";
  const hasLimits = runs && rate.linked && meter.alarmUpper > meter.alarmLower;
  const alarm = hasLimits && (value > meter.alarmUpper ? "Too high" : value < meter.alarmLower && "Too low");
  const draw = MODES[attributes.mode ?? meter.mode] ?? MODES.bar;
  return el(
    "article.record.meter",
    {
      key: rate.name,
      class: paint(alarm ? meter.alarmColor : (attributes.color ?? rate.color)),
      "data-name": rate.name,
    },
    el(
      "header",
      null,
      el("h3", { title: rate.name }, titleOf(rate)),
      iconButton(`Adjust ${rate.item} of ${ownerOf(rate)}`, "parameters", { onClick: onAdjust }),
    ),
    el("p.muted", null, ownerOf(rate)),
    el(
      "p.reading",
      null,
      el("strong", null, rate.linked ? short(value) : "–"),
      el("span.muted", null, meter.unit),
      rate.linked ? alarm && badge("warn", "warning", alarm) : badge("bad", "unknown", "No link"),
    ),
    el("div.graphic", null, draw(gaugeOf(value, meter, attributes, series))),
  );
}

/** @param {{rate: Parameter, attributes: Attributes, onClose: () => void}} props */
function Adjust({ rate, attributes, onClose }) {
  const [seconds, setSeconds] = useState(600);
  /** @param {Attributes | null} change */
  function finish(change) {
    changeRecord(rate.name, change);
    onClose();
  }
  return h(
    Dialog,
    { title: `${titleOf(rate)} of ${ownerOf(rate)}`, wide: true, onClose },
    el("div.tools", null, spanChoice(seconds, setSeconds), el("span.muted", null, rate.meter?.unit)),
    h(RateChart, { name: rate.name, unit: rate.meter?.unit ?? "", seconds }),
    el(
      "div.tools",
      null,
      scaleTools(attributes, (change) => changeRecord(rate.name, change)),
      choice("Colour", attributes.color ?? rate.color ?? "", COLORS, (color) => changeRecord(rate.name, { color })),
    ),
    el(
      "footer",
      null,
      button("Hide", { title: "The parameter table shows it again", onClick: () => finish({ shown: false }) }),
      button("Reset", { onClick: () => finish(null) }),
      button("Done", { class: "primary", onClick: onClose }),
    ),
  );
}

/** @param {PanelProps} props */
export function Rates({ alone }) {
  const [options, setOptions] = useOptions("rates");
  const { records } = useCell(layout);
  const [wanted, setWanted] = useState("");
  const [adjusted, setAdjusted] = useState("");
  const [shown, pager] = usePage(
    useRecords("rate").filter((rate) => has(rate.name, wanted)),
    PAGE,
  );
  const history = useHistory(
    shown.map((rate) => rate.name),
    TREND_S,
  );
  /** @param {Parameter} rate */
  const attributesOf = (rate) => ({
    ...options,
    ...Object.fromEntries(Object.entries(records[rate.name] ?? {}).filter(([, value]) => value !== undefined)),
  });
  const open = shown.find((rate) => rate.name === adjusted);
  const cards = shown.map((rate) => card(rate, attributesOf(rate), history[rate.name], () => setAdjusted(rate.name)));
  return h(
    Fragment,
    null,
    alone
      ? el(
          "div.tools",
          null,
          search("Filter", wanted, setWanted),
          scaleTools(options, setOptions),
          gridTools(options, setOptions),
          pager,
        )
      : pager,
    cards.length > 0
      ? el("div.records.scroll", gridProps(options), cards)
      : nothing("No rate is shown. Modules have theirs from Configure on."),
    open && h(Adjust, { rate: open, attributes: attributesOf(open), onClose: () => setAdjusted("") }),
  );
}

export function Throughput() {
  const [options, setOptions] = useOptions("throughput");
  const name = options.mode === "bytes" ? "bytes" : "events";
  const seconds = isSpan(options.seconds) ? Number(options.seconds) : 600;
  return h(
    Fragment,
    null,
    el(
      "div.tools.beside-title",
      null,
      choice(
        "Show",
        name,
        [
          ["events", "events/s"],
          ["bytes", "bytes/s"],
        ],
        (mode) => setOptions({ mode }),
      ),
      spanChoice(seconds, (chosen) => setOptions({ seconds: chosen })),
    ),
    h(RateChart, { name, unit: name === "bytes" ? "B/s" : "Ev/s", seconds }),
  );
}
