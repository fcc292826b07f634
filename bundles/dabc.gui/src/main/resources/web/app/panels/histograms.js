import { Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { short, whole } from "../format.js";
import { changeRecord, layout, useOptions } from "../layout.js";
import { badge, button, check, choice, Dialog, iconButton, nothing, usePage } from "../widgets.js";
import { COLORS, gridProps, gridTools, ownerOf, paint, titleOf, useRecords } from "./records.js";

/** @import {Attributes, PanelProps, Parameter} from "../types.js" */

/** More channels than this are drawn in groups, each as high as its highest. */
const MOST_BARS = 400;

/**
 * @param {Parameter} histogram
 * @param {Attributes} attributes
 */
function drawing(histogram, { log, mode }) {
  const counts = /** @type {number[]} */ (histogram.value);
  const { low = 0, high = 0, label = "", content = "" } = histogram.axis ?? {};
  const group = Math.max(1, Math.ceil(counts.length / MOST_BARS));
  const bars = Array.from({ length: Math.ceil(counts.length / group) }, (_, at) =>
    Math.max(0, ...counts.slice(at * group, (at + 1) * group)),
  );
  const highest = Math.max(0, ...bars);
  /** @param {number} count */
  const top = (count) => 100 - 98 * (log ? Math.log1p(count) / Math.log1p(highest || 1) : count / (highest || 1));
  const outline = `M0 100${bars.map((count) => `V${top(count)}h1`).join("")}V100`;
  const total = counts.reduce((sum, count) => sum + count, 0);
  return el(
    "div.graphic",
    { role: "img", "aria-label": `${whole(total)} in ${counts.length} channels, at most ${whole(highest)} in one` },
    el(
      "div.limits",
      null,
      el("span", null, `${short(highest)} ${content}${log ? ", logarithmic" : ""}`),
      el("span", null, `sum ${whole(total)}`),
    ),
    el(
      "svg.histogram",
      { viewBox: `0 0 ${bars.length || 1} 100`, preserveAspectRatio: "none", class: mode === "line" && "line" },
      el("rect.track", { width: bars.length || 1, height: 100 }),
      el("path.level", { d: outline }),
    ),
    el("div.limits", null, el("span", null, short(low)), el("span", null, label), el("span", null, short(high))),
  );
}

/**
 * @param {Attributes} attributes
 * @param {(change: Attributes) => void} change
 */
function drawingTools(attributes, change) {
  return [
    choice("Display", attributes.mode ?? "bar", ["bar", "line"], (mode) => change({ mode })),
    check("Logarithmic", attributes.log ?? false, (log) => change({ log })),
  ];
}

/** @param {PanelProps} props */
export function Histograms({ alone }) {
  const [options, setOptions] = useOptions("histograms");
  const { records } = useCell(layout);
  const [adjusted, setAdjusted] = useState("");
  const [shown, pager] = usePage(useRecords("histogram"), 24);
  /** @param {Parameter} histogram */
  const attributesOf = (histogram) => ({ color: histogram.color, ...options, ...records[histogram.name] });
  const cards = shown.map((each) =>
    el(
      "article.record",
      { key: each.name, class: paint(attributesOf(each).color) },
      el(
        "header",
        null,
        el("h3", { title: each.name }, titleOf(each)),
        iconButton(`Adjust ${each.item} of ${ownerOf(each)}`, "parameters", { onClick: () => setAdjusted(each.name) }),
      ),
      el("p.muted", null, ownerOf(each), " ", !each.linked && badge("bad", "unknown", "No link")),
      drawing(each, attributesOf(each)),
    ),
  );
  const open = shown.find((each) => each.name === adjusted);
  const close = () => setAdjusted("");
  return h(
    Fragment,
    null,
    alone ? el("div.tools", null, drawingTools(options, setOptions), gridTools(options, setOptions), pager) : pager,
    cards.length > 0 ? el("div.records.broad.scroll", gridProps(options), cards) : nothing("No histogram is shown."),
    open &&
      h(
        Dialog,
        { title: `${titleOf(open)} of ${ownerOf(open)}`, wide: true, onClose: close },
        el("div.large", { class: paint(attributesOf(open).color) }, drawing(open, attributesOf(open))),
        el(
          "div.tools",
          null,
          drawingTools(attributesOf(open), (change) => changeRecord(open.name, change)),
          choice("Colour", attributesOf(open).color ?? "", COLORS, (color) => changeRecord(open.name, { color })),
        ),
        el(
          "footer",
          null,
          button("Hide", { onClick: () => changeRecord(open.name, { shown: false }) }),
          button("Done", { class: "primary", onClick: close }),
        ),
      ),
  );
}
