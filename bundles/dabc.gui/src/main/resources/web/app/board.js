import { Component, Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { reasonOf } from "./api.js";
import { usePanels } from "./catalog.js";
import { useCell } from "./cell.js";
import { el } from "./dom.js";
import { changeLayout, layout, USUAL } from "./layout.js";
import { button, choice, iconButton, nothing, problem } from "./widgets.js";

/** @import {ComponentChildren} from "preact" */
/** @import {Panel} from "./catalog.js" */

const RETRY_MS = 5000;
const NO_QUERY = new URLSearchParams();

/**
 * Keeps one panel's fault from the others.
 *
 * @extends {Component<{children?: ComponentChildren}, {error: string}>}
 */
class Fence extends Component {
  /** @param {unknown} failure */
  componentDidCatch(failure) {
    this.setState({ error: reasonOf(failure) });
    // Nobody reloads a wall screen.
    setTimeout(() => this.setState({ error: "" }), RETRY_MS);
  }

  render() {
    return this.state.error ? problem(`This panel has a fault: ${this.state.error}`) : this.props.children;
  }
}

/** @param {{panel: Panel, width?: string, query?: URLSearchParams, tools?: ComponentChildren}} props */
export function Frame({ panel, width, query, tools }) {
  const title = query ? panel.title : el("a", { href: `#/${panel.id}` }, panel.title);
  return el(
    "section.panel",
    { class: `${width ?? "alone"} panel-${panel.id}`, "aria-label": panel.title },
    el("header", null, el("h2", null, title), tools),
    h(Fence, null, h(panel.view, { alone: Boolean(query), query: query ?? NO_QUERY })),
  );
}

/** The overview: the panels that the operator has chosen, in rows. */
export function Board() {
  const { board } = useCell(layout);
  const panels = usePanels();
  const [arranging, setArranging] = useState(false);

  /**
   * @param {number} at
   * @param {Panel} panel
   */
  function toolsOf(at, panel) {
    const tile = board[at];
    const others = board.toSpliced(at, 1);
    /** @param {number} to */
    const move = (to) => changeLayout({ board: others.toSpliced(Math.max(0, to), 0, tile) });
    return el(
      "div.tools",
      null,
      choice("Width", tile.width, ["third", "half", ["wide", "two thirds"], "full"], (width) =>
        changeLayout({ board: board.with(at, { ...tile, width }) }),
      ),
      iconButton(`Move ${panel.title} earlier`, "up", { onClick: () => move(at - 1) }),
      iconButton(`Move ${panel.title} later`, "down", { onClick: () => move(at + 1) }),
      iconButton(`Remove ${panel.title}`, "close", { onClick: () => changeLayout({ board: others }) }),
    );
  }

  const absent = panels.filter((panel) => !board.some((tile) => tile.id === panel.id));
  const additions = absent.map(({ id, title }) =>
    button(`+ ${title}`, { key: id, onClick: () => changeLayout({ board: [...board, { id, width: "half" }] }) }),
  );
  const tiles = board.flatMap((tile, at) =>
    panels
      .filter((panel) => panel.id === tile.id)
      .map((panel) => h(Frame, { key: tile.id, panel, width: tile.width, tools: arranging && toolsOf(at, panel) })),
  );
  return h(
    Fragment,
    null,
    el("div.board", null, tiles),
    tiles.length === 0 && nothing("The overview is empty."),
    el(
      "div.tools.arrange",
      null,
      arranging && [additions, button("Usual panels", { onClick: () => changeLayout({ board: USUAL.board }) }, "undo")],
      button(
        arranging ? "Done" : "Arrange panels",
        { key: "toggle", class: arranging && "primary", onClick: () => setArranging(!arranging) },
        arranging ? "check" : "overview",
      ),
    ),
  );
}
