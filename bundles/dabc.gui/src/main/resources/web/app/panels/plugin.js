import { useLayoutEffect, useRef } from "preact/hooks";
import { reasonOf, request, tell } from "../api.js";
import { Cell } from "../cell.js";
import { el } from "../dom.js";
import { session, topic } from "../live.js";

/** @import {Panel} from "../catalog.js" */
/** @import {Topics} from "../types.js" */

/**
 * What a plug-in's panel is given. It is a promise to their authors: add to it, but change nothing.
 *
 * @typedef {object} Room
 * @property {boolean} mayCommand
 * @property {<K extends keyof Topics>(name: K, listener: (items: Topics[K][]) => void) => void} watch
 * @property {typeof request} request
 * @property {typeof tell} tell
 */

export const pluginPanels = new Cell(/** @type {Panel[]} */ ([]));

/**
 * @param {string} id
 * @returns {Promise<Panel[]>}
 */
async function load(id) {
  /** @type {{title?: string, default: (element: HTMLElement, room: Room) => (() => void) | void}} */
  let module;
  try {
    module = await import(new URL(`panels/${id}/panel.js`, location.origin + location.pathname).href);
  } catch (failure) {
    tell(`The panel ${id} cannot be loaded: ${reasonOf(failure)}`, true);
    return [];
  }
  function View() {
    const ref = useRef(/** @type {HTMLElement | null} */ (null));
    useLayoutEffect(() => {
      /** @type {(() => void)[]} */
      const endings = [];
      /** @type {Room["watch"]} */
      const watch = (name, listener) => {
        const cell = topic(name);
        endings.push(cell.listen(() => queueMicrotask(() => listener(cell.value.items))));
        listener(cell.value.items);
      };
      const end = module.default(/** @type {HTMLElement} */ (ref.current), {
        mayCommand: session.value.mayCommand,
        watch,
        request,
        tell,
      });
      return () => [...endings, end].forEach((ending) => typeof ending === "function" && ending());
    }, []);
    return el("div.plugin", { ref });
  }
  return [{ id: `plugin-${id}`, title: String(module.title ?? id), group: "Plug-ins", icon: "plugin", view: View }];
}

let loaded = "";
session.listen(async () => {
  const { panels } = session.value;
  if (panels.join() !== loaded) {
    loaded = panels.join();
    pluginPanels.set((await Promise.all(panels.map(load))).flat());
  }
});
