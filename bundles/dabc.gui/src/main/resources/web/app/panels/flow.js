import { Fragment, h } from "preact";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { pace, withUnit } from "../format.js";
import { icon, strokeOf } from "../icons.js";
import { useOptions } from "../layout.js";
import { topic, useNodes } from "../live.js";
import { badge, choice, lookOf, nothing } from "../widgets.js";
import { arrange, nodeColumns, nodeOf } from "./flow-layout.js";

/** @import {Box, Flow, Link, Node, PanelProps} from "../types.js" */
/** @import {Card, Placed} from "./flow-layout.js" */

/** With more nodes than this, their modules would be too small to read. */
const MOST_DETAILED_NODES = 12;

/** The picture's units for each rem. */
const SCALE = 13;

/** @type {Record<string, [string, string, string]>} the worst first: a tone, an icon and a word */
const MARKS = {
  stalled: ["bad", "error", "Stalled"],
  silent: ["bad", "error", "Silent"],
  bottleneck: ["warn", "warning", "Bottleneck"],
  held: ["quiet", "pause", "Held up"],
};

/**
 * @param {string} text
 * @param {number} longest
 */
function fitted(text, longest) {
  return text.length > longest ? `${text.slice(0, longest - 1)}…` : text;
}

/**
 * @param {string} name
 * @param {number} x
 * @param {number} y
 * @param {number} size
 */
function symbolAt(name, x, y, size) {
  return el("path.symbol", { d: strokeOf(name), transform: `translate(${x} ${y}) scale(${size / 24})` });
}

/** @param {Node} node */
function linkTo(node) {
  return `#/nodes?${new URLSearchParams({ node: node.id })}`;
}

/**
 * A run error stops a node to Ready, which must not look calm.
 *
 * @param {Node} node
 */
function lookOfNode({ state, problem }) {
  return problem && state !== "Failure" ? ["bad", "warning", `${state}, fault`] : [...lookOf(state), state];
}

/** @param {Card} card */
function drawCard({ node, x, y, width, height }) {
  const [tone, symbol, word] = lookOfNode(node);
  const stateWidth = 6.6 * word.length;
  return el(
    "a.card",
    {
      key: node.id,
      href: linkTo(node),
      class: tone,
      "data-node": node.context,
      "data-state": node.state,
      transform: `translate(${x} ${y})`,
    },
    el("rect", { width, height, rx: 9 }),
    el(
      "text.name",
      { x: 12, y: 21 },
      fitted(node.context, 14),
      el("tspan.muted", { dx: 7 }, node.id !== node.context && fitted(node.id, (width - 180) / 7)),
    ),
    symbolAt(symbol, width - stateWidth - 29, 10, 13),
    el("text.state", { x: width - stateWidth - 12, y: 21 }, word),
  );
}

/** @param {Placed} placed */
function drawBox({ box, node, links, x, y, width, height }) {
  const [tone, symbol, word] = MARKS[box.status] ?? [];
  const port = links.find(
    (link) => link.port && (link.from === box.id || (box.kind === "sink" && link.to === box.id)),
  )?.port;
  const words = `${box.label} ${box.detail}: ${pace(box)}, ${withUnit(box.bytesPerSecond, "B/s")}. ${box.note && `It ${box.note}.`}`;
  const markWidth = word ? 24 + 5.9 * word.length : 0;
  return el(
    "a.box",
    {
      key: box.id,
      href: port ? `#/event?${new URLSearchParams({ node: node.id, port })}` : linkTo(node),
      class: `${box.kind} ${tone ?? ""} ${/^(Lost|Gone)$/.test(node.state) ? "away" : ""}`,
      "data-box": `${node.context}${box.id.slice(node.id.length)}`,
      "data-status": box.status,
      transform: `translate(${x} ${y})`,
    },
    el("title", null, words),
    el("rect", { width, height, rx: box.kind === "module" ? 5 : 14 }),
    el("text.name", { x: width / 2, y: 17 }, fitted(box.label, 15)),
    el("text.muted", { x: width / 2, y: 30 }, box.detail === box.label ? box.kind : fitted(box.detail, 20)),
    el("text.rate", { x: width / 2, y: 45 }, pace(box)),
    word &&
      el(
        "g.mark",
        { transform: `translate(${(width - markWidth) / 2} -12)` },
        el("rect", { width: markWidth, height: 16, rx: 8 }),
        symbolAt(symbol, 5, 2.5, 11),
        el("text", { x: 19, y: 11.5 }, word),
      ),
  );
}

/**
 * @param {Link} link
 * @param {Placed} from
 * @param {Placed} to
 */
function drawLink(link, from, to) {
  const [x1, y1, x2, y2] = [from.x + from.width, from.y + from.height / 2, to.x - 1, to.y + to.height / 2];
  const isRemote = nodeOf(link.from) !== nodeOf(link.to);
  const bend = Math.max(20, (x2 - x1) / 2);
  // Between nodes the links cross in the middle, so a gauge stands nearer the sender, and only while it is in use.
  const t = isRemote ? 0.3 : 0.46;
  /** @type {(a: number, b: number, c: number, d: number) => number} */
  const along = (a, b, c, d) => (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t ** 2 * c + t ** 3 * d;
  const share = link.capacity > 0 ? Math.min(1, link.fill / link.capacity) : 0;
  return el(
    "g.link",
    {
      key: `${link.from} ${link.to} ${link.port}`,
      class: `${link.bytesPerSecond > 0 ? "" : "still"} ${share >= 0.7 ? "full" : ""}`,
    },
    el("title", null, `${link.port} ${pace(link)}; ${link.fill} of ${link.capacity} buffers wait`),
    el("path.line", { d: `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2 - 5} ${y2}` }),
    el("path.head", { d: `M${x2} ${y2}l-6 -3.5v7Z` }),
    link.capacity > 0 &&
      (!isRemote || link.fill > 0) &&
      el(
        "g.gauge",
        { transform: `translate(${along(x1, x1 + bend, x2 - bend, x2) - 12} ${along(y1, y1, y2, y2) - 4})` },
        el("rect", { width: 24, height: 8, rx: 2 }),
        el("rect.fill", { width: 24 * share, height: 8, rx: 2 }),
        el(
          "text",
          { x: 12, y: !isRemote && (y1 + y2) / 2 < from.middle - 1 ? -4 : 19 },
          `${link.fill}/${link.capacity}`,
        ),
      ),
  );
}

/**
 * @param {Node[]} nodes
 * @param {Map<string, Flow>} flows
 */
function drawModules(nodes, flows) {
  const { cards, boxes, width, height } = arrange(nodes, flows);
  const links = nodes
    .flatMap((node) => flows.get(node.id)?.links ?? [])
    .map((link) => {
      const [from, to] = [boxes.get(link.from), boxes.get(link.to)];
      return from && to && drawLink(link, from, to);
    });
  const style = { maxWidth: `${width / (SCALE - 2)}rem`, minWidth: `${width / (SCALE + 8)}rem` };
  return el(
    "div.scroll",
    null,
    el(
      "svg.flow",
      { viewBox: `-2 -2 ${width + 4} ${height + 4}`, style },
      el("g", null, cards.map(drawCard)),
      el("g", null, links),
      el("g", null, [...boxes.values()].map(drawBox)),
    ),
  );
}

/**
 * @param {Node} node
 * @param {Box[]} boxes
 */
function tile(node, boxes) {
  const worst = Object.keys(MARKS).flatMap((status) => boxes.filter((box) => box.status === status))[0];
  const [tone, symbol, word] = (node.state === "Running" && MARKS[worst?.status]) || lookOfNode(node);
  return el(
    "a.tile",
    {
      key: node.id,
      href: linkTo(node),
      class: tone,
      title: node.problem || (worst ? `${worst.label} ${worst.note}` : node.id),
      "data-node": node.context,
      "data-state": node.state,
    },
    el("strong", null, node.context),
    badge(tone, symbol, word),
    boxes.length > 0 && el("span.muted", null, pace(node)),
  );
}

/** @param {PanelProps} props */
export function Flow({ alone }) {
  const nodes = useNodes();
  const flows = useCell(topic("flow")).byKey;
  const [options, setOptions] = useOptions("flow");
  if (nodes.length === 0) {
    return nothing("No node has joined the name server.");
  }
  /** @param {Node} node */
  const boxesOf = (node) => flows.get(node.id)?.boxes ?? [];
  const working = nodes.filter(
    (node) => flows.get(node.id)?.links.length || boxesOf(node).some((box) => box.kind !== "node"),
  );
  const others = nodes.filter((node) => !working.includes(node));
  const isDetailed = options.mode ? options.mode === "modules" : working.length <= MOST_DETAILED_NODES;
  /** @param {Node[]} group */
  const tiles = (group) =>
    el(
      "div.tiles",
      null,
      group.map((node) => tile(node, boxesOf(node))),
    );
  const stages = () => nodeColumns(working, flows).map((column, at) => [at > 0 && icon("open"), tiles(column)]);
  return h(
    Fragment,
    null,
    alone &&
      el(
        "div.tools",
        null,
        choice("Show", options.mode ?? "", [["", "what fits"], "modules", "nodes"], (mode) => setOptions({ mode })),
        el(
          "span.muted",
          null,
          "A gauge shows a queue's fill, and a dashed line that nothing moves. Choose a box to look at an event.",
        ),
      ),
    others.length > 0 && el("div.resting", null, tiles(others)),
    working.length > 0 && (isDetailed ? drawModules(working, flows) : el("div.stages", null, stages())),
  );
}
