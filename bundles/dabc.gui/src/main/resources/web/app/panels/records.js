import { useMemo } from "preact/hooks";
import { useCell } from "../cell.js";
import { byName } from "../format.js";
import { layout } from "../layout.js";
import { topic } from "../live.js";
import { check, choice } from "../widgets.js";

/** @import {PanelOptions, Parameter} from "../types.js" */

export const COLORS = ["Blue", "Green", "Cyan", "Yellow", "Magenta", "Red", "Gray"];

/** @param {Parameter} parameter */
export function isShown(parameter) {
  return layout.value.records[parameter.name]?.shown ?? parameter.shown;
}

/**
 * The records of one type that are to be drawn, by their owners.
 *
 * @param {string} type
 */
export function useRecords(type) {
  const { items, byKey, shape } = useCell(topic("parameters"));
  const { records } = useCell(layout);
  const names = useMemo(
    () =>
      items
        .filter((parameter) => parameter.type === type && isShown(parameter))
        .sort((a, b) => byName(a.node, b.node) || byName(a.name, b.name))
        .map((parameter) => parameter.name),
    [shape, records, type],
  );
  return names.flatMap((name) => byKey.get(name) ?? []);
}

/**
 * A DABC node is known by its context, and an MBS node by its host.
 *
 * @param {Parameter} parameter
 */
export function ownerOf({ node, application }) {
  return node.includes(":") ? application : node;
}

/** @param {Parameter} parameter */
export function titleOf({ node, application, item }) {
  return node.includes(":") || application === "MSG" ? item : `${application} ${item}`;
}

/** @param {string | undefined} color as DIM names it */
export function paint(color) {
  return `paint-${COLORS.includes(color ?? "") ? color?.toLowerCase() : "gray"}`;
}

/**
 * @param {PanelOptions} options
 * @param {(change: PanelOptions) => void} setOptions
 */
export function gridTools(options, setOptions) {
  return [
    choice("Columns", String(options.columns ?? 0), [["0", "as fit"], ..."12345678"], (columns) =>
      setOptions({ columns: Number(columns) }),
    ),
    check("Large", options.large ?? false, (large) => setOptions({ large })),
  ];
}

/** @param {PanelOptions} options */
export function gridProps({ columns, large }) {
  return {
    class: large && "large",
    style: columns ? { gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))` } : undefined,
  };
}
