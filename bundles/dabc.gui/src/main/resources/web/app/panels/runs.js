import { Fragment, h } from "preact";
import { useEffect, useState } from "preact/hooks";
import { nodePath, reasonOf, request } from "../api.js";
import { el } from "../dom.js";
import { date, whole, withUnit } from "../format.js";
import { useNodes } from "../live.js";
import { badge, nothing, problem, table, usePage } from "../widgets.js";

/** @import {Node} from "../types.js" */

/**
 * @typedef {{number: number, started: string, ended?: string, verdict: string, reasons: string[], events: number,
 *   bytes: number, files: number, record: string}} Run
 * @typedef {Run & {node: Node}} KeptRun
 */

const REFRESH_MS = 5000;

/** @type {Record<string, [string, string]>} a tone and an icon */
const VERDICTS = {
  running: ["calm", "play"],
  complete: ["good", "good"],
  incomplete: ["warn", "warning"],
  aborted: ["bad", "error"],
};

/**
 * One node after the other, so that a large cluster does not take all of the browser's connections.
 *
 * @param {Node[]} nodes
 */
async function runsOf(nodes) {
  /** @type {Map<string, KeptRun>} nodes that share a folder list the same records */
  const runs = new Map();
  let error = "";
  for (const node of nodes) {
    try {
      /** @type {Run[]} */
      const own = await request("GET", `${nodePath(node.id)}/runs`);
      own.forEach((run) => runs.set(`${run.record} ${run.started}`, { ...run, node }));
    } catch (failure) {
      error ||= `${node.context}: ${reasonOf(failure)}`;
    }
  }
  return { runs: [...runs.values()].sort((a, b) => Date.parse(b.started) - Date.parse(a.started)), error };
}

export function Runs() {
  const nodes = useNodes().filter((node) => node.kind === "dabc" && !/^(Lost|Gone)$/.test(node.state));
  const [found, setFound] = useState(/** @type {{runs: KeptRun[], error: string} | null} */ (null));
  useEffect(() => {
    let wanted = true;
    async function follow() {
      while (wanted) {
        const next = !document.hidden && (await runsOf(nodes));
        if (wanted && next) {
          setFound(next);
        }
        await new Promise((resume) => setTimeout(resume, REFRESH_MS));
      }
    }
    follow();
    return () => void (wanted = false);
  }, [nodes.map((node) => node.id + node.state).join()]);
  const [shown, pager] = usePage(found?.runs ?? [], 50);
  const rows = shown.map((run) => {
    const [tone, symbol] = VERDICTS[run.verdict] ?? ["quiet", "unknown"];
    const record = { href: `api/${nodePath(run.node.id)}/runs/${run.number}`, target: "_blank", title: run.record };
    return el(
      "tr",
      { key: run.record + run.started },
      el("td", null, el("a", record, el("strong", null, `Run ${run.number}`))),
      el("td", null, badge(tone, symbol, run.verdict)),
      el("td", null, date(run.started)),
      el("td.muted", null, run.ended && date(run.ended)),
      el("td.number", null, whole(run.events)),
      el("td.number", null, withUnit(run.bytes, "B")),
      el("td.number", null, run.files),
      el(
        "td.grow",
        null,
        run.reasons.map((reason) => el("p", null, reason)),
      ),
    );
  });
  return h(
    Fragment,
    null,
    problem(found?.error),
    pager,
    rows.length > 0
      ? table(["Record", "Verdict", "Started", "Ended", "#Events", "#Data", "#Files", "Reasons"], rows)
      : nothing(found ? "No node has a record of a run. A run gets one when it writes files." : "Asking the nodes …"),
  );
}
