import { Fragment, h } from "preact";
import { act } from "../api.js";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { clock } from "../format.js";
import { icon } from "../icons.js";
import { connection, session, useTopic } from "../live.js";
import { badge, button, usePage } from "../widgets.js";

/** @import {Alarm} from "../types.js" */

/** @param {Alarm} alarm */
function rank(alarm) {
  return (alarm.acknowledgedBy ? 2 : 0) + (alarm.severity === "error" ? 0 : 1);
}

/**
 * The button goes, so its list takes the focus.
 *
 * @param {Alarm} alarm
 * @param {MouseEvent} event
 */
function acknowledge({ id }, event) {
  /** @type {HTMLElement} */ (event.currentTarget).closest("ul")?.focus();
  act("POST", "alarms/acknowledge", { id });
}

export function Alarms() {
  const alarms = useTopic("alarms").toSorted((a, b) => rank(a) - rank(b) || a.sinceMs - b.sinceMs);
  const isOperator = useCell(session).role === "operator";
  const [shown, pager] = usePage(alarms, 100);
  const isLive = useCell(connection) === "live";
  if (alarms.length === 0) {
    return el("p.nothing", null, isLive ? [icon("good"), "No alarm is raised."] : "The alarms are not known.");
  }
  const rows = shown.map((alarm) =>
    el(
      "li",
      { key: alarm.id, class: alarm.acknowledgedBy && "acknowledged" },
      alarm.severity === "error" ? badge("bad", "error", "Error") : badge("warn", "warning", "Warning"),
      el(
        "div",
        null,
        el("p", null, el("strong", null, alarm.node), " ", alarm.text),
        el(
          "p.muted",
          null,
          `${alarm.source} · since ${clock(alarm.sinceMs)}`,
          alarm.acknowledgedBy && ` · acknowledged by ${alarm.acknowledgedBy}`,
        ),
      ),
      isOperator && !alarm.acknowledgedBy && button("Acknowledge", { onClick: (event) => acknowledge(alarm, event) }),
    ),
  );
  return h(Fragment, null, el("ul.alarms.scroll", { tabIndex: 0 }, rows), pager);
}
