import { Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { el } from "../dom.js";
import { clock, has } from "../format.js";
import { useOptions } from "../layout.js";
import { useTopic } from "../live.js";
import { badge, choice, nothing, search, usePage } from "../widgets.js";

/** @import {PanelProps} from "../types.js" */

const LEVELS = ["info", "warning", "error"];

/** @param {PanelProps} props */
export function Log({ alone }) {
  const [options, setOptions] = useOptions("log");
  const [wanted, setWanted] = useState("");
  const least = options.level ?? "info";
  const lines = useTopic("log")
    .filter((line) => LEVELS.indexOf(line.level) >= LEVELS.indexOf(least) && has(`${line.source} ${line.text}`, wanted))
    .sort((a, b) => b.number - a.number);
  const [shown, pager] = usePage(lines, alone ? 200 : 40);
  const rows = shown.map((line) =>
    el(
      "li",
      { key: line.number },
      el("time.muted", null, clock(line.timeMs)),
      el("strong", null, line.source),
      el(
        "span",
        null,
        line.level !== "info" && badge(line.level === "error" ? "bad" : "warn", line.level, line.level),
        line.text,
      ),
    ),
  );
  return h(
    Fragment,
    null,
    alone &&
      el(
        "div.tools",
        null,
        search("Search the log", wanted, setWanted),
        choice(
          "Show",
          least,
          [
            ["info", "everything"],
            ["warning", "warnings and errors"],
            ["error", "errors"],
          ],
          (level) => setOptions({ level }),
        ),
        pager,
      ),
    rows.length > 0
      ? el("ol.log.scroll", { tabIndex: 0, "aria-label": "Newest first" }, rows)
      : nothing("There is no such message."),
  );
}
