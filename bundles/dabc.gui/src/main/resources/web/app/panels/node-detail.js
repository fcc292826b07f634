import { Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { nodePath, useFetched } from "../api.js";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { counted, has, whole } from "../format.js";
import { session } from "../live.js";
import { badge, iconButton, problem, search, SetDialog, table, usePage } from "../widgets.js";

/** @import {Figure, Node, Report} from "../types.js" */

const REFRESH_MS = 3000;

/** @param {Report} report */
function pluginsOf({ plugins }) {
  const rows = plugins.map(({ name, version, started, names, note }) =>
    el(
      "tr",
      { key: name + version },
      el("td", { title: names.join(", ") }, name),
      el("td.muted", null, version),
      el(
        "td.grow",
        null,
        note ? [badge("warn", "waiting", "Update"), note] : started ? "In use" : el("span.muted", null, "Not needed"),
      ),
    ),
  );
  return table(["Plug-in", "Version", "State"], rows);
}

/** @param {Figure} figure */
function textOf({ value, unit }) {
  if (Array.isArray(value)) {
    return counted(value.length, "channel");
  }
  return `${typeof value === "number" ? whole(value) : value} ${value === "" ? "" : unit}`;
}

/**
 * All that one of our nodes has, whatever it publishes, and while it is Halted also what Configure will make.
 *
 * @param {{node: Node}} props
 */
export function NodeDetail({ node }) {
  const [setting, setSetting] = useState(/** @type {import("../widgets.js").Setting | null} */ (null));
  const [wanted, setWanted] = useState("");
  const { mayCommand } = useCell(session);
  // While a node is Halted its report takes a dry run, and only the operator changes it.
  const isHalted = node.state === "Halted";
  /** @type {{data?: Report, error?: string}} */
  const { data, error } = useFetched(
    `${nodePath(node.id)}/report`,
    isHalted ? 0 : REFRESH_MS,
    `${node.state} ${node.pendingUpdates} ${setting}`,
  );
  const present = (data?.objects ?? []).flatMap(({ path, parameters }) =>
    parameters.map(
      (figure) => /** @type {[string, Figure]} */ ([path ? `${path}/${figure.name}` : figure.name, figure]),
    ),
  );
  const [shown, pager] = usePage(
    [...present, ...Object.entries(data?.planned ?? {})].filter(([path]) => has(path, wanted)),
    100,
  );
  const rows = shown.map(([name, figure]) => {
    const { key, meaning } = figure;
    const edit = () =>
      setSetting({
        node: node.id,
        context: node.context,
        name,
        value: String(figure.value),
        meaning,
        choices: key?.choices,
      });
    return el(
      "tr",
      { key: name },
      el("td", null, name),
      el("td.wrap", null, textOf(figure)),
      el(
        "td.action",
        null,
        mayCommand && key && (isHalted || key.live) && iconButton(`Set ${name}`, "edit", { onClick: edit }),
      ),
      el("td.muted.grow", null, meaning),
    );
  });
  return h(
    Fragment,
    null,
    problem(error),
    data &&
      el(
        "div.split.reversed",
        null,
        el(
          "div.list",
          null,
          el("div.tools", null, search("Find a setting or counter", wanted, setWanted), pager),
          table(["Path", "Value", "Set", "Meaning"], rows),
        ),
        el("div.list", null, pluginsOf(data)),
      ),
    setting && h(SetDialog, { setting, onClose: () => setSetting(null) }),
  );
}
