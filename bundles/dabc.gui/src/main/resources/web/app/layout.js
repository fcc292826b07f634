import { reasonOf, request, tell } from "./api.js";
import { Cell, useCell } from "./cell.js";
import { session } from "./live.js";

/** @import {Attributes, Layout, PanelOptions} from "./types.js" */

/** An observer may not write the server's file, and keeps a layout in the browser. */
const OWN_KEY = "dabc-layout";

/** @type {Layout} */
export const USUAL = {
  version: 1,
  theme: "auto",
  board: [
    { id: "control", width: "full" },
    { id: "flow", width: "full" },
    { id: "throughput", width: "half" },
    { id: "alarms", width: "half" },
    { id: "log", width: "full" },
  ],
  filter: {},
  records: {},
  panels: {},
  commands: {},
};

export const layout = new Cell(USUAL);

/** The layout as it was last loaded or saved. */
export const saved = new Cell(USUAL);

/** @param {Partial<Layout>} change */
export function changeLayout(change) {
  layout.set({ ...layout.value, ...change });
}

/**
 * @param {string} name
 * @param {Attributes | null} change null goes back to what the panel and the server say
 */
export function changeRecord(name, change) {
  const { records } = layout.value;
  changeLayout({ records: { ...records, [name]: change ? { ...records[name], ...change } : {} } });
}

/**
 * @param {string} panel
 * @returns {[PanelOptions, (change: PanelOptions) => void]}
 */
export function useOptions(panel) {
  return [
    useCell(layout).panels[panel] ?? {},
    (change) => {
      const { panels } = layout.value;
      changeLayout({ panels: { ...panels, [panel]: { ...panels[panel], ...change } } });
    },
  ];
}

/**
 * A file may have been edited by hand: what is not of the usual kind is left out.
 *
 * @param {Record<string, unknown>} stored
 */
function adopt(stored) {
  /** @param {unknown} value */
  const kindOf = (value) => Object.prototype.toString.call(value);
  const unfit = Object.entries(USUAL).filter(([key, usual]) => kindOf(stored[key]) !== kindOf(usual));
  const whole = /** @type {Layout} */ ({ ...stored, ...Object.fromEntries(unfit) });
  whole.board = [...new Map(whole.board.map((tile) => [tile?.id, tile])).values()].filter((tile) => tile?.id);
  whole.filter = { ...whole.filter, types: Array.isArray(whole.filter.types) ? whole.filter.types : [] };
  saved.set(whole);
  layout.set(whole);
}

export async function restoreLayout() {
  try {
    const own = session.value.role === "observer" && localStorage.getItem(OWN_KEY);
    /** @type {{layout: Record<string, unknown>, problems: string[]}} */
    const answer = own ? { layout: JSON.parse(own), problems: [] } : await request("GET", "layout");
    adopt(answer.layout);
    if (answer.problems.length > 0) {
      tell(answer.problems.join("\n"), true);
    }
  } catch (failure) {
    tell(`The saved layout cannot be read: ${reasonOf(failure)}`, true);
  }
}

export async function saveLayout() {
  const present = layout.value;
  try {
    if (session.value.role === "observer") {
      localStorage.setItem(OWN_KEY, JSON.stringify(present));
      tell("The layout is saved in this browser");
    } else {
      /** @type {{file: string}} */
      const { file } = await request("PUT", "layout", present);
      tell(`The layout is saved as ${file}`);
    }
    saved.set(present);
  } catch (failure) {
    tell(`The layout is not saved: ${reasonOf(failure)}`, true);
  }
}
