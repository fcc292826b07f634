import { request } from "./api.js";
import { Cell, useCell } from "./cell.js";

/** @import {Session, Topics} from "./types.js" */

/**
 * @template T
 * @typedef {object} Contents
 * @property {Map<string, T>} byKey changed in place
 * @property {T[]} items
 * @property {number} shape changes when an item comes or goes
 */

const RETRY_MS = 1000;

/** The server sends something each second. */
const SILENCE_MS = 5000;

/** Thousands of parameters change all the time, and nobody reads them faster than this. */
const PARAMETER_PACE_MS = 500;

export const connection = new Cell("connecting");
export const session = new Cell(/** @type {Session} */ ({ user: "", role: "", mayCommand: false, panels: [] }));

/** @type {Map<string, Cell<Contents<unknown>>>} */
const topics = new Map();

/**
 * @template {keyof Topics} K
 * @param {K} name
 */
export function topic(name) {
  if (!topics.has(name)) {
    topics.set(name, new Cell(/** @type {Contents<unknown>} */ ({ byKey: new Map(), items: [], shape: 0 })));
  }
  return /** @type {Cell<Contents<Topics[K]>>} */ (topics.get(name));
}

/**
 * @template {keyof Topics} K
 * @param {K} name
 */
export function useTopic(name) {
  return useCell(topic(name)).items;
}

/** The nodes in the order of their setup, after those of MBS. */
export function useNodes() {
  return useTopic("nodes").toSorted(
    (a, b) => Number(b.kind === "mbs") - Number(a.kind === "mbs") || a.number - b.number || a.id.localeCompare(b.id),
  );
}

/** @type {Map<string, boolean>} by topic that has changed, whether its shape has */
const unpublished = new Map();

/** @param {keyof Topics} name */
function publish(name) {
  const cell = topic(name);
  const { byKey, shape } = cell.value;
  const reshaped = unpublished.get(name);
  unpublished.delete(name);
  cell.set({ byKey, items: [...byKey.values()], shape: shape + Number(reshaped ?? 0) });
}

/**
 * What decides on which panel a parameter belongs.
 *
 * @param {unknown} item
 */
function kindOf(item) {
  const { type, shown } = /** @type {{type?: string, shown?: boolean}} */ (item);
  return `${type} ${shown}`;
}

/**
 * @param {Record<string, Record<string, never>>} changes
 * @param {boolean} whole
 */
function apply(changes, whole) {
  const names = whole ? new Set([...topics.keys(), ...Object.keys(changes)]) : Object.keys(changes);
  for (const each of names) {
    const name = /** @type {keyof Topics} */ (each);
    const { byKey } = topic(name).value;
    let reshaped = whole;
    if (whole) {
      byKey.clear();
    }
    for (const [key, item] of Object.entries(changes[name] ?? {})) {
      reshaped ||= item === null || !byKey.has(key) || kindOf(byKey.get(key)) !== kindOf(item);
      if (item === null) {
        byKey.delete(key);
      } else {
        byKey.set(key, item);
      }
    }
    const isWaiting = unpublished.has(name);
    unpublished.set(name, reshaped);
    if (name !== "parameters" || reshaped) {
      publish(name);
    } else if (!isWaiting) {
      setTimeout(() => publish(name), PARAMETER_PACE_MS);
    }
  }
}

/** @type {EventSource | undefined} */
let stream;
let timer = 0;

function disconnect() {
  clearTimeout(timer);
  stream?.close();
}

function retry() {
  disconnect();
  connection.set("lost");
  timer = setTimeout(connect, RETRY_MS);
}

/**
 * @param {MessageEvent<string>} event
 */
function onEvent(event) {
  clearTimeout(timer);
  apply(JSON.parse(event.data), event.type === "snapshot");
  connection.set("live");
  timer = setTimeout(retry, SILENCE_MS);
}

async function connect() {
  disconnect();
  try {
    session.set(await request("GET", "session", undefined, AbortSignal.timeout(SILENCE_MS)));
  } catch {
    return retry();
  }
  disconnect();
  if (document.hidden) {
    return;
  }
  stream = new EventSource("api/events");
  stream.addEventListener("snapshot", onEvent);
  stream.addEventListener("change", onEvent);
  stream.addEventListener("error", retry);
  timer = setTimeout(retry, SILENCE_MS);
}

/** Follows the server's events for good. A browser allows a site six connections, so a hidden tab gives its own up. */
export function follow() {
  document.addEventListener("visibilitychange", () => {
    disconnect();
    connection.set("connecting");
    if (!document.hidden) {
      connect();
    }
  });
  return connect();
}
