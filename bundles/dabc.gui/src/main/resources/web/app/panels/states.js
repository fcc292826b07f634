import { Fragment, h } from "preact";
import { el } from "../dom.js";
import { badge, nothing, stateBadge, table, usePage } from "../widgets.js";
import { ownerOf, paint, titleOf, useRecords } from "./records.js";

/** @import {Parameter} from "../types.js" */

/** @param {Parameter} record */
function severityOf({ severity, linked }) {
  if (!linked) {
    return badge("bad", "unknown", "No link");
  }
  return (
    severity >= 2 &&
    badge(
      severity > 2 ? "bad" : "warn",
      severity > 2 ? "error" : "warning",
      ["Warning", "Error", "Fatal"][severity - 2],
    )
  );
}

/** @param {Parameter} record */
function words(record) {
  return el("span.lamp", { class: paint(record.color) }, String(record.value));
}

export function States() {
  const [shown, pager] = usePage([...Map.groupBy(useRecords("state"), (state) => state.node).values()], 60);
  const cards = shown.map((states) =>
    el(
      "article.record",
      { key: states[0].node },
      el(
        "header",
        null,
        el("h3", null, ownerOf(states[0])),
        el("span.muted", null, states[0].node.includes(":") && states[0].node),
      ),
      el(
        "dl",
        null,
        states.map((state) => [
          el("dt", null, titleOf(state).replace(/ State$/, "")),
          el(
            "dd",
            null,
            severityOf(state),
            state.linked && (state.item === "RunStatus" ? stateBadge(String(state.value)) : words(state)),
          ),
        ]),
      ),
    ),
  );
  return cards.length > 0
    ? h(Fragment, null, pager, el("div.records.scroll", { tabIndex: 0 }, cards))
    : nothing("No state is published.");
}

export function Infos() {
  const [shown, pager] = usePage(
    useRecords("info").filter((info) => info.value !== ""),
    200,
  );
  const rows = shown.map((info) =>
    el(
      "tr",
      { key: info.name },
      el("td", null, el("strong", null, ownerOf(info))),
      el("td", null, titleOf(info)),
      el("td.grow", null, severityOf(info), words(info)),
    ),
  );
  return rows.length > 0
    ? h(Fragment, null, pager, table(["Node", "Info", "Text"], rows))
    : nothing("No info has a text.");
}
