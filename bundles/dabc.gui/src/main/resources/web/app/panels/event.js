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
 * @typedef {{title: string, fields: {name: string, value: string}[], words: string[], wordCount: number,
 *   lines: string[], children: Tree[], note: string}} Tree
 * @typedef {{type: number, events: number, size: number, words: string[], note: string, format?: string,
 *   tree?: Tree}} Sample
 */

/** @param {string} text */
const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {[string, string | number][]} pairs */
function facts(pairs) {
  return el(
    "dl.facts",
    null,
    pairs.map(([term, value]) => el("div", null, el("dt", null, term), el("dd", null, value))),
  );
}

/**
 * @param {string[]} words the first of them, in hexadecimal
 * @param {number} count
 * @param {boolean} isDecimal
 */
function dump(words, count, isDecimal) {
  return el(
    (words[0]?.length ?? 0) > 8 ? "div.words.wide" : "div.words",
    null,
    words.map((word) => el("span", null, isDecimal ? BigInt(`0x${word}`).toString() : word)),
    count > words.length && el("span.muted", null, `+${whole(count - words.length)} more`),
  );
}

/**
 * A node's payload, and then its children.
 *
 * @param {Tree} tree
 * @param {boolean} isDecimal
 * @returns {import("preact").ComponentChildren}
 */
function bodyOf(tree, isDecimal) {
  const isDecoded = tree.lines.length > 0 && !(isDecimal && tree.wordCount > 0);
  return [
    isDecoded
      ? el("pre", null, tree.lines.join("\n"))
      : tree.wordCount > 0 && dump(tree.words, tree.wordCount, isDecimal),
    tree.children.map((child) =>
      el(
        "article.record",
        null,
        el(
          "header",
          null,
          el("h3", null, capitalized(child.title)),
          el("span.muted", null, child.fields.map(({ name, value }) => `${name} ${value}`).join(" · ")),
        ),
        bodyOf(child, isDecimal),
        child.note && el("p.muted", null, capitalized(child.note)),
      ),
    ),
  ];
}

/**
 * @param {Sample} sample
 * @param {boolean} isDecimal
 */
function contentOf(sample, isDecimal) {
  const { tree } = sample;
  const buffer = `${counted(sample.events, "event")}, ${counted(sample.size, "byte")}`;
  if (!tree) {
    return [
      facts([
        ["Buffer type", sample.type],
        ["Buffer", buffer],
      ]),
      dump(sample.words, Math.ceil(sample.size / 4), isDecimal),
    ];
  }
  /** @type {[string, string][]} */
  const fields = tree.fields.map(({ name, value }) => [capitalized(name), value]);
  return [
    facts([[`Format ${sample.format}`, capitalized(tree.title)], ...fields, ["First in a buffer of", buffer]]),
    bodyOf(tree, isDecimal),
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
    problem(error ?? capitalized((data?.tree ?? data)?.note ?? "")),
    data
      ? el("div.sample.scroll", { tabIndex: 0 }, contentOf(data, base === "decimal"))
      : !error && nothing("Waiting for a buffer …"),
  );
}
