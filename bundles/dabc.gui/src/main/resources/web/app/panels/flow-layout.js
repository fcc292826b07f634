/** @import {Box, Flow, Link, Node} from "../types.js" */

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Area
 * @typedef {Area & {node: Node}} Card
 * @typedef {Area & {box: Box, node: Node, links: Link[], middle: number}} Placed
 */

const BOX = { width: 112, height: 52, across: 44, down: 22 };
const CARD = { padding: 12, head: 42, across: 96, down: 12, narrowest: 250 };

/**
 * Sorts things into columns, each after all that feed it. A loop ends when every thing has had its turn.
 *
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => string} idOf
 * @param {[string, string][]} pairs
 * @returns {T[][]}
 */
function columnsOf(things, idOf, pairs) {
  const depths = new Map(things.map((thing) => [idOf(thing), 0]));
  const within = pairs.filter(([from, to]) => from !== to && depths.has(from) && depths.has(to));
  /** @param {string} id */
  const depthOf = (id) => depths.get(id) ?? 0;
  const inLoop = new Set(within.map(([from, to]) => `${to} ${from}`));
  const forward = within.filter(([from, to]) => !inLoop.has(`${from} ${to}`));
  for (let turn = 0, moved = true; moved && turn < things.length; turn++) {
    moved = false;
    for (const [from, to] of forward) {
      if (depthOf(to) <= depthOf(from)) {
        depths.set(to, depthOf(from) + 1);
        moved = true;
      }
    }
  }
  const columns = Map.groupBy(things, (thing) => depthOf(idOf(thing)));
  return [...columns].sort(([a], [b]) => a - b).map(([, column]) => column);
}

/** @param {string} box */
export function nodeOf(box) {
  return box.slice(0, box.indexOf("/"));
}

/**
 * @param {Node[]} nodes
 * @param {Map<string, Flow>} flows
 */
export function nodeColumns(nodes, flows) {
  const links = nodes.flatMap((node) => flows.get(node.id)?.links ?? []);
  return columnsOf(
    nodes,
    (node) => node.id,
    links.map((link) => [nodeOf(link.from), nodeOf(link.to)]),
  );
}

/**
 * @param {number} count
 * @param {number} size
 * @param {number} gap
 */
function extent(count, size, gap) {
  return count * size + Math.max(0, count - 1) * gap;
}

/**
 * Nodes stand in columns from left to right, and so do the boxes within each.
 *
 * @param {Node[]} nodes those that have boxes
 * @param {Map<string, Flow>} flows
 */
export function arrange(nodes, flows) {
  const columns = nodeColumns(nodes, flows).map((column) => {
    const members = column.map((node) => {
      const { boxes = [], links = [] } = flows.get(node.id) ?? {};
      const inner = columnsOf(
        boxes,
        (box) => box.id,
        links.map((link) => [link.from, link.to]),
      );
      const rows = Math.max(...inner.map((each) => each.length));
      return {
        node,
        links,
        inner,
        width: extent(inner.length, BOX.width, BOX.across),
        height: extent(rows, BOX.height, BOX.down),
      };
    });
    return {
      members,
      width: Math.max(CARD.narrowest, ...members.map((member) => member.width + 2 * CARD.padding)),
      height: members.reduce((sum, member) => sum + member.height + CARD.head + CARD.padding + CARD.down, -CARD.down),
    };
  });
  const height = Math.max(...columns.map((column) => column.height));
  /** @type {Card[]} */
  const cards = [];
  /** @type {Map<string, Placed>} */
  const boxes = new Map();
  let x = 0;
  for (const column of columns) {
    let y = (height - column.height) / 2;
    for (const { node, links, inner, ...content } of column.members) {
      const card = { node, x, y, width: column.width, height: content.height + CARD.head + CARD.padding };
      const left = x + (column.width - content.width) / 2;
      cards.push(card);
      inner.forEach((stack, across) => {
        const top = y + CARD.head + (content.height - extent(stack.length, BOX.height, BOX.down)) / 2;
        stack.forEach((box, down) => {
          const corner = { x: left + across * (BOX.width + BOX.across), y: top + down * (BOX.height + BOX.down) };
          boxes.set(box.id, {
            box,
            node,
            links,
            middle: y + CARD.head + content.height / 2,
            ...corner,
            width: BOX.width,
            height: BOX.height,
          });
        });
      });
      y += card.height + CARD.down;
    }
    x += column.width + CARD.across;
  }
  return { cards, boxes, width: x - CARD.across, height };
}
