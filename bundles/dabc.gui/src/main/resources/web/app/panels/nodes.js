import { Fragment, h } from "preact";
import { act, nodePath } from "../api.js";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { byName, counted, withUnit } from "../format.js";
import { session, useNodes, useTopic } from "../live.js";
import { badge, button, nothing, stateBadge, table, usePage } from "../widgets.js";
import { NodeDetail } from "./node-detail.js";

/** @import {PanelProps} from "../types.js" */

/** @type {Record<string, string>} */
const KINDS = { dabc: "DABC for Java", dabc2009: "DABC 2009", mbs: "MBS" };

/** @param {PanelProps} props */
export function Nodes({ query }) {
  const nodes = useNodes();
  const isOperator = useCell(session).role === "operator";
  const chosen = nodes.find((node) => node.id === query.get("node"));
  const [shown, pager] = usePage(chosen ? [chosen] : nodes, 100);
  if (nodes.length === 0) {
    return nothing("No node has joined the name server.");
  }
  const rows = shown.map((node) =>
    el(
      "tr",
      { key: node.id, "data-node": node.context },
      el(
        "td",
        null,
        el("a", { href: `#/nodes?${new URLSearchParams({ node: node.id })}` }, el("strong", null, node.context)),
      ),
      el("td", null, stateBadge(node.state)),
      el("td.muted", null, node.id),
      el("td.muted", null, KINDS[node.kind]),
      el("td.number", null, withUnit(node.eventsPerSecond, "Ev/s")),
      el("td.number", null, withUnit(node.bytesPerSecond, "B/s")),
      el(
        "td.grow",
        null,
        node.problem && el("p", null, badge("bad", "error", "Problem"), node.problem),
        node.pendingUpdates && el("p", null, badge("warn", "waiting", "Update pending"), node.pendingUpdates),
        isOperator &&
          /^(Lost|Gone)$/.test(node.state) &&
          button("Forget", { onClick: () => act("DELETE", nodePath(node.id)) }),
      ),
    ),
  );
  return h(
    Fragment,
    null,
    chosen ? el("a.beside-title", { href: "#/nodes" }, "All nodes") : pager,
    el(
      "div",
      { class: chosen ? "kept" : "list" },
      table(["Context", "State", "DIM node", "Program", "#Events", "#Data", "Notes"], rows),
    ),
    chosen &&
      (chosen.kind === "dabc"
        ? h(NodeDetail, { key: chosen.id, node: chosen })
        : nothing("This node tells only what the parameter table shows.")),
  );
}

export function Servers() {
  const servers = useTopic("servers").toSorted(byName);
  const [status] = useTopic("status");
  return h(
    Fragment,
    null,
    el(
      "div.tools",
      null,
      el(
        "span",
        null,
        `${counted(servers.length, "DIM server")} at the name server `,
        el("strong", null, status?.nameServer),
      ),
      button("Ask again", { onClick: () => act("POST", "refresh") }, "undo"),
    ),
    el(
      "ul.servers.scroll",
      { tabIndex: 0 },
      servers.map((name) => el("li", { key: name }, name)),
    ),
  );
}
