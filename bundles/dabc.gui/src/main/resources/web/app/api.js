import { useEffect, useState } from "preact/hooks";
import { Cell } from "./cell.js";

const NOTICE_MS = 6000;

const MOST_NOTICES = 4;

/** @typedef {{text: string, isError: boolean}} Notice */

export const notices = new Cell(/** @type {Notice[]} */ ([]));

/** @param {Notice} notice */
export function dismiss(notice) {
  notices.set(notices.value.filter((each) => each !== notice));
}

/**
 * Tells the operator something. An error stays until it is dismissed.
 *
 * @param {string} text
 */
export function tell(text, isError = false) {
  const shown = { text, isError };
  notices.set([...notices.value.filter((each) => each.isError && each.text !== text), shown].slice(-MOST_NOTICES));
  if (!isError) {
    setTimeout(() => dismiss(shown), NOTICE_MS);
  }
}

/** @param {unknown} failure */
export function reasonOf(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}

/**
 * The answer's JSON. It throws the server's reason.
 *
 * @template T
 * @param {string} method
 * @param {string} path below api/
 * @param {unknown} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function request(method, path, body, signal) {
  // A page that was opened with a password in its address may not fetch relative to that.
  const response = await fetch(new URL(`api/${path}`, location.origin + location.pathname), {
    method,
    signal,
    headers: body === undefined ? {} : { "Content-Type": "application/json" },
    body: body === undefined ? undefined : JSON.stringify(body),
  }).catch(() => {
    throw new Error("the control room does not answer");
  });
  const answer = await response.json().catch(() => ({ error: `${response.status} ${response.statusText}` }));
  if (!response.ok) {
    throw new Error(answer.error);
  }
  return answer;
}

/**
 * A request whose failure the operator is told.
 *
 * @param {string} method
 * @param {string} path
 * @param {unknown} [body]
 */
export async function act(method, path, body) {
  try {
    await request(method, path, body);
    return true;
  } catch (failure) {
    tell(reasonOf(failure), true);
    return false;
  }
}

/** @param {string} id */
export function nodePath(id) {
  return `nodes/${encodeURIComponent(id)}`;
}

/**
 * Fetches now, whenever the path or the occasion changes, and again after each period if there is one.
 *
 * @template T
 * @param {string} path empty for none
 * @param {number} [periodMs]
 * @param {unknown} [occasion]
 * @returns {{data?: T, error?: string}}
 */
export function useFetched(path, periodMs = 0, occasion = null) {
  const [state, setState] = useState(/** @type {{path?: string, data?: T, error?: string}} */ ({}));
  useEffect(() => {
    let wanted = path !== "";
    let timer = 0;
    async function load() {
      if (!document.hidden || periodMs === 0) {
        const next = await request("GET", path).then(
          (data) => ({ path, data }),
          (failure) => ({ path, error: reasonOf(failure) }),
        );
        if (wanted) {
          setState(next);
        }
      }
      if (wanted && periodMs > 0) {
        timer = setTimeout(load, periodMs);
      }
    }
    if (wanted) {
      load();
    }
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, periodMs, occasion]);
  return state.path === path ? state : {};
}
