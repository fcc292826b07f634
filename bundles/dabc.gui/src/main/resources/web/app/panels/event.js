import { Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { nodePath, useFetched } from "../api.js";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { counted, whole } from "../format.js";
import { topic, useNodes } from "../live.js";
import { button, choice, nothing, problem } from "../widgets.js";

/** @import {PanelProps} from "../types.js" */

/**
 * @typedef {{procId: number, subcrate: number, control: number, type: number, subtype: number, size: number,
 *   words: string[], lines: string[]}} Subevent
 * @typedef {{type: number, events: number, size: number, words: string[], note: string,
 *   event?: {number: number, trigger: number, size: number, subevents: Subevent[]}}} Sample
 */

/** @param {[string, string | number][]} pairs */
function facts(pairs) {
  return el(
    "dl.facts",
    null,
    pairs.map(([term, value]) => el("div", null, el("dt", null, term), el("dd", null, value))),
  );
}

/**
 * @param {string[]} words
 * @param {number} size
 * @param {boolean} isDecimal
 */
function dump(words, size, isDecimal) {
  const rest = size - 4 * words.length;
  return el(
    "div.words",
    null,
    words.map((word) => el("span", null, isDecimal ? parseInt(word, 16) : word)),
    rest > 0 && el("span.muted", null, `+${whole(rest)} B`),
  );
}

/**
 * @param {Sample} sample
 * @param {boolean} isDecimal
 */
function contentOf(sample, isDecimal) {
  const { event } = sample;
  const buffer = `${counted(sample.events, "event")}, ${counted(sample.size, "byte")}`;
  if (!event) {
    return [
      facts([
        ["Buffer type", sample.type],
        ["Buffer", buffer],
      ]),
      dump(sample.words, sample.size, isDecimal),
    ];
  }
  return [
    facts([
      ["Event", whole(event.number)],
      ["Trigger", event.trigger],
      ["Size", counted(event.size, "byte")],
      ["First in a buffer of", buffer],
    ]),
    event.subevents.map((each) =>
      el(
        "article.record",
        null,
        el(
          "header",
          null,
          el("h3", null, `Subevent, procid ${each.procId}`),
          el(
            "span.muted",
            null,
            `subcrate ${each.subcrate} · control ${each.control} · type ${each.type}/${each.subtype} · ${counted(each.size, "byte")}`,
          ),
        ),
        each.lines.length > 0 && !isDecimal
          ? el("pre", null, each.lines.join("\n"))
          : dump(each.words, each.size, isDecimal),
      ),
    ),
  ];
}

/** @param {PanelProps} props */
export function SampledEvent({ query }) {
  const flows = useCell(topic("flow")).byKey;
  /** @param {string} id */
  const portsOf = (id) => [...new Set((flows.get(id)?.links ?? []).map((link) => link.port).filter(Boolean))];
  const nodes = useNodes().filter((node) => node.state !== "Lost" && portsOf(node.id).length > 0);
  const [wish, setWish] = useState({ node: query.get("node"), port: query.get("port"), turn: 0 });
  const [base, setBase] = useState("hexadecimal");
  const node = nodes.find((each) => each.id === wish.node) ?? nodes.at(-1);
  const ports = node ? portsOf(node.id) : [];
  const port = ports.find((each) => each === wish.port) ?? ports.at(-1) ?? "";
  /** @type {{data?: Sample, error?: string}} */
  const { data, error } = useFetched(
    node ? `${nodePath(node.id)}/sample?${new URLSearchParams({ port, turn: String(wish.turn) })}` : "",
  );
  if (!node) {
    return nothing("Events can be sampled at the ports of a configured node of DABC for Java.");
  }
  return h(
    Fragment,
    null,
    el(
      "div.tools",
      null,
      choice(
        "Node",
        node.id,
        nodes.map((each) => [each.id, each.context]),
        (id) => setWish({ ...wish, node: id }),
      ),
      choice("Port", port, ports, (chosen) => setWish({ ...wish, node: node.id, port: chosen })),
      choice("Words", base, ["hexadecimal", "decimal"], setBase),
      button("Take another", { class: "primary", onClick: () => setWish({ ...wish, turn: wish.turn + 1 }) }, "event"),
    ),
    problem(error ?? data?.note),
    data
      ? el("div.sample.scroll", { tabIndex: 0 }, contentOf(data, base === "decimal"))
      : !error && nothing("Waiting for a buffer …"),
  );
}
