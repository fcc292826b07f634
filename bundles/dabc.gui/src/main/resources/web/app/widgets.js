import { h } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { nodePath, reasonOf, request, tell } from "./api.js";
import { el } from "./dom.js";
import { whole } from "./format.js";
import { icon } from "./icons.js";

/** @import {ComponentChildren} from "preact" */
/** @import {Props} from "./dom.js" */
/** @import {Outcome} from "./types.js" */

/** @type {Record<string, [string, string]>} a tone and an icon */
const STATES = {
  Running: ["good", "play"],
  Ready: ["calm", "pause"],
  Stopped: ["calm", "pause"],
  Configured: ["calm", "ring"],
  Halted: ["quiet", "stop"],
  Failure: ["bad", "error"],
  Error: ["bad", "error"],
  Lost: ["bad", "error"],
  Gone: ["quiet", "dash"],
};

/** @param {string} state */
export function lookOf(state) {
  return Object.hasOwn(STATES, state) ? STATES[state] : ["quiet", "ring"];
}

/**
 * @param {string} tone good, calm, quiet, warn or bad
 * @param {string} symbol
 * @param {string} text
 */
export function badge(tone, symbol, text) {
  return el("span.badge", { class: tone }, icon(symbol), text);
}

/** @param {string} state */
export function stateBadge(state) {
  const [tone, symbol] = lookOf(state);
  return badge(tone, symbol, state);
}

/**
 * @param {string} label
 * @param {Props} props
 * @param {string} [symbol]
 */
export function button(label, props, symbol) {
  return el("button", { type: "button", ...props }, symbol && icon(symbol), label);
}

/**
 * @param {string} label
 * @param {string} symbol
 * @param {Props} props
 */
export function iconButton(label, symbol, props) {
  return el("button.bare", { type: "button", "aria-label": label, title: label, ...props }, icon(symbol));
}

/**
 * @param {string} label
 * @param {string} value
 * @param {(string | [string, string])[]} choices each a value, or a value and its words
 * @param {(value: string) => void} onChoice
 */
export function choice(label, value, choices, onChoice) {
  const options = choices.map((each) => (Array.isArray(each) ? each : [each, each]));
  return el(
    "label.inline",
    null,
    label,
    el(
      "select",
      { value, onChange: (event) => onChoice(event.currentTarget.value) },
      options.map(([key, words]) => el("option", { key, value: key }, words)),
    ),
  );
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onToggle
 */
export function check(label, checked, onToggle) {
  const box = el("input", { type: "checkbox", checked, onChange: (event) => onToggle(event.currentTarget.checked) });
  return el("label.inline", null, box, label);
}

/**
 * @param {string} label
 * @param {string} value
 * @param {(value: string) => void} onText
 */
export function search(label, value, onText) {
  return el("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    value,
    onInput: (event) => onText(event.currentTarget.value),
  });
}

/** @param {string} text */
export function nothing(text) {
  return el("p.nothing", null, text);
}

/** @param {string | undefined} text */
export function problem(text) {
  return text && el("p.problem", { role: "alert" }, icon("warning"), el("span", null, text));
}

/**
 * @param {string[]} headings one that begins with # is that of numbers
 * @param {ComponentChildren} rows
 */
export function table(headings, rows) {
  const cells = headings.map((text) =>
    el("th", { scope: "col", class: text.startsWith("#") && "number" }, text.replace("#", "")),
  );
  return el(
    "div.scroll",
    { tabIndex: 0 },
    el("table", null, el("thead", null, el("tr", null, cells)), el("tbody", null, rows)),
  );
}

/**
 * Cuts a long list into pages, so that the browser draws only what can be read.
 *
 * @template T
 * @param {T[]} items
 * @param {number} size
 * @returns {[T[], ComponentChildren]} the present page, and the buttons that turn it
 */
export function usePage(items, size) {
  const [wanted, setPage] = useState(0);
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  const page = Math.min(wanted, last);
  const shown = items.slice(page * size, (page + 1) * size);
  const pager = el(
    "div.pager",
    null,
    `${whole(page * size + 1)}–${whole(page * size + shown.length)} of ${whole(items.length)}`,
    iconButton("Previous page", "left", { "aria-disabled": page === 0, onClick: () => setPage(Math.max(0, page - 1)) }),
    iconButton("Next page", "open", { "aria-disabled": page === last, onClick: () => setPage(page + 1) }),
  );
  return [shown, last > 0 && pager];
}

/**
 * It is open while it is drawn. Escape closes it, and the focus goes back to where it was.
 *
 * @param {{title: string, onClose: () => void, wide?: boolean, children?: ComponentChildren}} props
 */
export function Dialog({ title, onClose, wide, children }) {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return el(
    "dialog",
    { ref, class: wide && "wide", "aria-label": title, onClose },
    el("header", null, el("h2", null, title), iconButton("Close", "close", { onClick: onClose })),
    children,
  );
}

/** @param {{action: string, text: string, onYes: () => void, onClose: () => void}} props */
export function Confirm({ action, text, onYes, onClose }) {
  function agree() {
    onClose();
    onYes();
  }
  return h(
    Dialog,
    { title: `${action}?`, onClose },
    el("p", null, text),
    el(
      "footer",
      null,
      button("Cancel", { onClick: onClose, autofocus: true }),
      button(action, { class: "danger", onClick: agree }),
    ),
  );
}

/**
 * A value is set in a dialog, since it may be updated while it is typed.
 *
 * @typedef {{node: string, context: string, name: string, value: string, meaning?: string, choices?: string[]}} Setting
 * @param {{setting: Setting, onClose: () => void}} props
 */
export function SetDialog({ setting, onClose }) {
  const [value, setValue] = useState(setting.value);
  const [error, setError] = useState("");
  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    const form = /** @type {HTMLElement} */ (event.currentTarget);
    const path = setting.name.split("/").map(encodeURIComponent).join("/");
    try {
      /** @type {Outcome} */
      const outcome = await request("PUT", `${nodePath(setting.node)}/parameters/${path}`, { value });
      tell(`${setting.name} is ${outcome.confirmed ? "set" : "sent"}`);
      onClose();
    } catch (failure) {
      setError(reasonOf(failure));
      if (!form.isConnected) {
        tell(`${setting.name} is not set: ${reasonOf(failure)}`, true);
      }
    }
  }
  const input = el("input", {
    name: "value",
    value,
    autofocus: true,
    list: "choices",
    onInput: (event) => setValue(event.currentTarget.value),
  });
  return h(
    Dialog,
    { title: `Set ${setting.name}`, onClose },
    el(
      "form",
      { onSubmit: submit },
      setting.meaning && el("p", null, setting.meaning),
      el("label.field", null, `Value on ${setting.context}`, input),
      el(
        "datalist",
        { id: "choices" },
        setting.choices?.map((each) => el("option", { value: each })),
      ),
      problem(error),
      el("footer", null, button("Cancel", { onClick: onClose }), button("Set", { type: "submit", class: "primary" })),
    ),
  );
}
