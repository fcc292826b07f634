import { Fragment, h } from "preact";
import { useState } from "preact/hooks";
import { act, tell } from "../api.js";
import { el } from "../dom.js";
import { icon } from "../icons.js";
import { useOptions } from "../layout.js";
import { useTopic } from "../live.js";
import { button, Confirm, nothing, problem } from "../widgets.js";

/** @import {Button, ControlPanel, Field, PanelProps, Progress} from "../types.js" */

const ORDER = ["dabc", "mbs", "dabs"];

/** @type {Record<string, string>} */
const BUTTON_ICONS = {
  configure: "parameters",
  start: "play",
  stop: "pause",
  halt: "stop",
  launch: "launch",
  "launch-single": "launch",
  exit: "exit",
  kill: "error",
  cleanup: "error",
  "script-mbs": "commands",
  script: "commands",
  command: "commands",
  show: "infos",
  type: "event",
  save: "save",
};

/** @type {Record<string, string>} */
const STEP_ICONS = {
  pending: "ring",
  running: "busy",
  done: "check",
  failed: "error",
  cancelled: "close",
  skipped: "dash",
};

/** A button that is pressed straight from a field waits for that field's value to arrive. */
let editing = Promise.resolve(true);

/** @param {{panel: string, field: Field}} props */
function FormField({ panel, field }) {
  const [typed, setTyped] = useState(/** @type {string | null} */ (null));
  /** @param {string} value */
  async function send(value) {
    editing = editing.then(
      async (earlier) => (await act("PUT", `panels/${panel}`, { [field.name]: value })) && earlier,
    );
    const mine = editing;
    await mine;
    if (editing === mine) {
      editing = Promise.resolve(true);
    }
    // The server's copy arrives with the next events.
    setTimeout(() => setTyped((present) => (present === value ? null : present)), 1000);
  }
  return el(
    "label.field",
    null,
    field.label,
    el("input", {
      name: field.name,
      value: typed ?? field.value,
      placeholder: field.hint,
      spellcheck: false,
      onInput: (event) => setTyped(event.currentTarget.value),
      onChange: (event) => send(event.currentTarget.value),
    }),
  );
}

/**
 * @param {ControlPanel} panel
 * @param {Progress} progress
 * @param {boolean} inFull
 */
function progressOf(panel, progress, inFull) {
  const label = panel.buttons.find((each) => each.id === progress.button)?.label ?? progress.button;
  const isRunning = progress.status === "running";
  const steps = progress.steps.map((step) =>
    el(
      "li",
      { class: step.status },
      icon(STEP_ICONS[step.status]),
      step.text,
      el("span.hidden", null, `: ${step.status}`),
      step.detail && el("span.muted", null, step.detail),
    ),
  );
  return el(
    "div.progress",
    { class: progress.status, role: "status", "data-button": progress.button },
    el(
      "p",
      null,
      icon(STEP_ICONS[progress.status]),
      el("strong", null, `${label} ${isRunning ? "is under way" : progress.status}`),
      el("span", null, progress.message),
      el("span.muted", null, progress.who),
      isRunning && button("Cancel", { onClick: () => act("POST", `panels/${panel.id}/cancel`) }),
    ),
    (inFull || progress.status !== "done") && el("ol", null, steps),
  );
}

/** @param {PanelProps} props */
export function Control({ alone }) {
  const panels = useTopic("panels").toSorted((a, b) => ORDER.indexOf(a.id) - ORDER.indexOf(b.id));
  const [options, setOptions] = useOptions("control");
  const [asking, setAsking] = useState(/** @type {Button | null} */ (null));
  const panel = panels.find((each) => each.id === options.tab) ?? panels[0];
  if (!panel) {
    return nothing("There is no control panel.");
  }
  /** @param {Button} pressed */
  async function press(pressed) {
    const entered = editing;
    editing = Promise.resolve(true);
    if (pressed.group === "run" || (await entered)) {
      act("POST", `panels/${panel.id}/buttons/${pressed.id}?wait=false`);
    }
  }
  /**
   * The server decides on a harmless button, which the field that was just left may have enabled.
   *
   * @param {Button} chosen
   */
  function choose(chosen) {
    if (!chosen.dangerous) {
      press(chosen);
    } else if (chosen.enabled) {
      setAsking(chosen);
    } else {
      tell(`${chosen.label} is not possible: ${chosen.whyNot}`, true);
    }
  }
  // A disabled button keeps the focus, and so can tell why it is.
  /** @param {string} group */
  const buttonsOf = (group) =>
    el(
      "div.tools",
      { class: `group-${group}` },
      panel.buttons
        .filter((each) => each.group === group)
        .map((each) =>
          button(
            each.label,
            {
              key: each.id,
              "data-button": each.id,
              class: each.enabled && /^(start|configure)$/.test(each.id) && "primary",
              "aria-disabled": !each.enabled,
              title: each.enabled ? each.meaning : `Not now: ${each.whyNot}`,
              onClick: () => choose(each),
            },
            BUTTON_ICONS[each.id],
          ),
        ),
    );
  const tabs = panels.map(({ id, title }) =>
    button(title, { key: id, "data-tab": id, "aria-pressed": id === panel.id, onClick: () => setOptions({ tab: id }) }),
  );
  return h(
    Fragment,
    null,
    el(
      "div.buttons",
      null,
      panels.length > 1 && el("div.segments", { role: "group", "aria-label": "System" }, tabs),
      buttonsOf("run"),
      buttonsOf("process"),
    ),
    panel.progress && progressOf(panel, panel.progress, alone),
    alone && [
      el("h3", null, "Settings"),
      el(
        "div.fields",
        null,
        panel.fields.map((field) => h(FormField, { key: field.name, panel: panel.id, field })),
      ),
      panel.problems.map(problem),
      buttonsOf("other"),
    ],
    asking &&
      h(Confirm, {
        action: asking.label,
        text: asking.meaning,
        onYes: () => press(asking),
        onClose: () => setAsking(null),
      }),
  );
}
