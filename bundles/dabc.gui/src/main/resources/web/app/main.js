import { Fragment, h, render } from "preact";
import { dismiss, notices } from "./api.js";
import { Banner } from "./banner.js";
import { Board, Frame } from "./board.js";
import { usePanels } from "./catalog.js";
import { Cell, useCell } from "./cell.js";
import { el } from "./dom.js";
import { icon } from "./icons.js";
import { changeLayout, layout, restoreLayout, saved, saveLayout } from "./layout.js";
import { connection, follow, session, useTopic } from "./live.js";
import { iconButton } from "./widgets.js";

const THEMES = ["auto", "light", "dark"];

const place = new Cell(location.hash);

function useRoute() {
  const [id, query] = useCell(place).replace(/^#\/?/, "").split("?");
  return { id, query: new URLSearchParams(query) };
}

function Keeping() {
  const present = useCell(layout);
  const isChanged = present !== useCell(saved);
  const { user, role, mayCommand } = useCell(session);
  const next = THEMES[(THEMES.indexOf(present.theme) + 1) % THEMES.length];
  return el(
    "footer",
    null,
    el(
      "p",
      { title: user },
      role === "operator" && !mayCommand
        ? "Monitoring only"
        : `${user.split("@")[0]}${user.startsWith(role) ? "" : ` · ${role}`}`,
    ),
    iconButton(`Colours are ${present.theme}; change to ${next}`, "theme", {
      onClick: () => changeLayout({ theme: next }),
    }),
    iconButton("Restore the saved layout", "undo", { onClick: restoreLayout }),
    iconButton(isChanged ? "Save the layout, which has changed" : "Save the layout", "save", {
      id: "save-layout",
      class: isChanged && "changed",
      onClick: saveLayout,
    }),
  );
}

function Navigation() {
  const { id } = useRoute();
  const alarms = useTopic("alarms").length;
  /**
   * @param {string} target
   * @param {string} title
   * @param {string} symbol
   */
  const link = (target, title, symbol) =>
    el(
      "a",
      { href: `#/${target}`, "aria-current": target === id ? "page" : undefined },
      icon(symbol),
      title,
      target === "alarms" && alarms > 0 && el("span.count", null, alarms),
    );
  const groups = [...Map.groupBy(usePanels(), (panel) => panel.group)].map(([group, panels]) => [
    el("h2", null, group),
    panels.map((panel) => link(panel.id, panel.title, panel.icon ?? panel.id)),
  ]);
  return el(
    "aside",
    null,
    el(
      "div.brand",
      null,
      el("img", { src: "web/icon.svg", alt: "" }),
      el("div", null, el("strong", null, "DABC"), "Control room"),
    ),
    el("nav", { "aria-label": "Panels" }, link("", "Overview", "overview"), groups),
    h(Keeping, null),
  );
}

function Notices() {
  const shown = useCell(notices).map((notice) =>
    el(
      "div.notice",
      { class: notice.isError ? "bad" : "good" },
      icon(notice.isError ? "error" : "good"),
      el("span", null, notice.text),
      iconButton("Dismiss", "close", { onClick: () => dismiss(notice) }),
    ),
  );
  return el("div", { "aria-live": "polite" }, shown);
}

function Content() {
  const { id, query } = useRoute();
  const panel = usePanels().find((each) => each.id === id);
  return el(
    "main",
    { tabIndex: -1, class: useCell(connection) !== "live" && "stale" },
    panel ? h(Frame, { key: id, panel, query }) : h(Board, null),
  );
}

function skipLink() {
  return el(
    "button.skip",
    { type: "button", onClick: () => document.querySelector("main")?.focus() },
    "Skip to the content",
  );
}

addEventListener("hashchange", () => place.set(location.hash));
layout.listen(() => (document.documentElement.dataset.theme = layout.value.theme));
const stopListening = session.listen(() => {
  stopListening();
  restoreLayout();
});
follow();
render(
  h(Fragment, null, skipLink(), h(Navigation, null), h(Banner, null), h(Content, null), h(Notices, null)),
  document.body,
);
