import { Fragment, h } from "preact";
import { useMemo, useState } from "preact/hooks";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { byName, counted, has, short } from "../format.js";
import { icon } from "../icons.js";
import { changeLayout, changeRecord, layout, useOptions } from "../layout.js";
import { session, topic } from "../live.js";
import { badge, check, iconButton, nothing, search, SetDialog, usePage } from "../widgets.js";
import { isShown } from "./records.js";

/** @import {Filter, PanelOptions, Parameter} from "../types.js" */
/** @typedef {"node" | "application" | "item" | "type" | "value"} Column */

/** @type {[Column, string, number][]} with their headings, and their usual widths in rem */
const COLUMNS = [
  ["node", "Node", 10],
  ["application", "Application", 11],
  ["item", "Name", 22],
  ["type", "Type", 7],
  ["value", "Value", 0],
];

/** @type {["name" | "node" | "application" | "item", string][]} */
const FIELDS = [
  ["name", "Full name"],
  ["node", "Node"],
  ["application", "Application"],
  ["item", "Name"],
];

const TYPES = ["value", "rate", "state", "histogram", "info"];

/**
 * @param {Parameter} parameter
 * @param {Filter} filter
 */
function passes(parameter, filter) {
  return (
    (!filter.types?.length || filter.types.includes(parameter.type)) &&
    FIELDS.every(([field]) => has(parameter[field], filter[field]))
  );
}

/** @param {Parameter} parameter */
function textOf({ value, meter }) {
  if (Array.isArray(value)) {
    return counted(value.length, "channel");
  }
  return meter ? `${short(Number(value))} ${meter.unit}` : String(value);
}

/**
 * Numbers go before texts.
 *
 * @param {Parameter} a
 * @param {Parameter} b
 * @param {Column} column
 */
function compare(a, b, column) {
  const [one, other] = [a[column], b[column]];
  if (typeof one === "number" || typeof other === "number") {
    return (typeof one === "number" ? one : Infinity) - (typeof other === "number" ? other : Infinity);
  }
  return one === other ? 0 : byName(String(one), String(other));
}

/**
 * @param {[Column, string, number]} column
 * @param {PanelOptions} options
 * @param {(change: PanelOptions) => void} setOptions
 */
function heading([key, title, usual], options, setOptions) {
  const width = options.widths?.[key] ?? usual;
  const isSorted = (options.sort ?? "node") === key;
  /** @param {number} rem */
  const resize = (rem) => setOptions({ widths: { ...options.widths, [key]: Math.max(4, Math.min(60, rem)) } });
  const grip = el("span.grip", {
    role: "separator",
    tabIndex: 0,
    "aria-label": `Width of ${title}`,
    "aria-valuenow": Math.round(width),
    onKeyDown: (event) => /^Arrow(Left|Right)$/.test(event.key) && resize(width + (event.key === "ArrowLeft" ? -1 : 1)),
    onPointerDown: ({ currentTarget, pointerId, clientX }) => {
      const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
      currentTarget.setPointerCapture(pointerId);
      currentTarget.onpointermove = (moved) => resize(width + (moved.clientX - clientX) / rem);
      currentTarget.onlostpointercapture = () => (currentTarget.onpointermove = null);
    },
  });
  return el(
    "th",
    {
      scope: "col",
      style: usual ? { width: `${width}rem` } : undefined,
      "aria-sort": isSorted ? (options.descending ? "descending" : "ascending") : undefined,
    },
    el(
      "button.bare",
      { type: "button", onClick: () => setOptions({ sort: key, descending: isSorted && !options.descending }) },
      title,
      isSorted && icon(options.descending ? "down" : "up"),
    ),
    usual > 0 && grip,
  );
}

/** @param {Filter} filter */
function filterTools(filter) {
  const types = filter.types ?? [];
  return [
    FIELDS.map(([field, label]) =>
      search(label, filter[field] ?? "", (text) => changeLayout({ filter: { ...filter, [field]: text } })),
    ),
    TYPES.map((type) =>
      check(`${type}s`, types.includes(type), (on) =>
        changeLayout({ filter: { ...filter, types: on ? [...types, type] : types.filter((each) => each !== type) } }),
      ),
    ),
  ];
}

export function Parameters() {
  const { items, byKey, shape } = useCell(topic("parameters"));
  const { filter } = useCell(layout);
  const { mayCommand } = useCell(session);
  const [options, setOptions] = useOptions("parameters");
  const [setting, setSetting] = useState(/** @type {import("../widgets.js").Setting | null} */ (null));
  const column = COLUMNS.find(([key]) => key === options.sort)?.[0] ?? "node";
  // Sorted when the operator asks or names come and go: rows that jumped with their values could not be read.
  const sorted = useMemo(
    () =>
      items.toSorted((a, b) => (options.descending ? -1 : 1) * (compare(a, b, column) || (a.name < b.name ? -1 : 1))),
    [shape, column, options.descending],
  );
  const passing = useMemo(() => sorted.filter((parameter) => passes(parameter, filter)), [sorted, filter]);
  const [shown, pager] = usePage(passing, 100);

  /** @param {Parameter} parameter */
  function row(parameter) {
    const { name, node, application, item, type, linked } = parameter;
    const edit = () => setSetting({ node, context: application, name: item, value: String(parameter.value) });
    const show = el("input", {
      type: "checkbox",
      "aria-label": `Show ${item} of ${application}`,
      checked: isShown(parameter),
      onChange: (event) => changeRecord(name, { shown: event.currentTarget.checked }),
    });
    return el(
      "tr",
      { key: name, "data-name": name },
      el("td.muted", null, node),
      el("td", null, application),
      el("td", { title: name }, item),
      el("td.muted", null, type),
      el("td.value", { title: textOf(parameter) }, !linked && badge("bad", "unknown", "No link"), textOf(parameter)),
      el(
        "td.action",
        null,
        mayCommand &&
          linked &&
          parameter.changeable &&
          iconButton(`Set ${item} of ${application}`, "edit", { onClick: edit }),
      ),
      el("td.action", null, type !== "value" && show),
    );
  }

  const headings = [
    COLUMNS.map((each) => heading(each, options, setOptions)),
    ["Set", "Show"].map((text) => el("th.action", { scope: "col" }, text)),
  ];
  const rows = shown.flatMap(({ name }) => byKey.get(name) ?? []).map(row);
  return h(
    Fragment,
    null,
    el("div.tools", null, filterTools(filter), pager || el("div.pager", null, counted(passing.length, "parameter"))),
    el(
      "div.scroll",
      null,
      el("table.fixed", null, el("thead", null, el("tr", null, headings)), el("tbody", null, rows)),
    ),
    rows.length === 0 && nothing(items.length > 0 ? "No parameter passes the filters." : "No parameter is published."),
    setting && h(SetDialog, { setting, onClose: () => setSetting(null) }),
  );
}
