import { h } from "preact";
import { useState } from "preact/hooks";
import { nodePath, reasonOf, request, tell, useFetched } from "../api.js";
import { useCell } from "../cell.js";
import { el } from "../dom.js";
import { byName, counted, has } from "../format.js";
import { changeLayout, layout } from "../layout.js";
import { topic, useTopic } from "../live.js";
import { badge, button, check, Confirm, iconButton, nothing, search } from "../widgets.js";

/** @import {Argument, Command, Key, Outcome, Report} from "../types.js" */
/** @typedef {{key: string, label: string, commands: Command[], below: Branch[]}} Branch */

/** @type {Argument[]} */
const FREE_TEXT = [{ name: "Text", type: "C", value: "", required: false }];

const GRAVE = /^(DoHalt|DoError|Shutdown)$/;

/**
 * MBS names its commands the other way round: the item is the task, and the application the command.
 *
 * @param {Command} command
 */
function nameOf({ node, application, item }) {
  return !node.includes(":") && /^Mbs(?!Command$)/.test(item) ? `${application}.${item}` : item;
}

/**
 * The manual's tree: name, application, node. A level with a single branch is left out.
 *
 * @param {Command[]} commands
 * @param {("item" | "application" | "node")[]} fields
 * @returns {Branch[]}
 */
function branches(commands, [field, ...rest], above = "") {
  return [...Map.groupBy(commands, (command) => command[field])]
    .sort(([a], [b]) => byName(a, b))
    .map(([label, group]) => {
      const key = `${above}/${label}`;
      return {
        key,
        label,
        commands: group,
        below: rest.length > 0 && (!above || group.length > 1) ? branches(group, rest, key) : [],
      };
    });
}

/**
 * Our own nodes also tell what a command and its arguments mean.
 *
 * @param {Command} command
 */
function useOffer({ node, item }) {
  const isOurs = topic("nodes").value.byKey.get(node)?.kind === "dabc";
  /** @type {{data?: Report}} */
  const { data } = useFetched(isOurs ? `${nodePath(node)}/report` : "");
  const [name, ...owners] = item.split(".");
  const path = owners.reverse().join("/");
  return data?.objects
    .find((object) => object.path.replace(/^(Devices|Pools)\//, "") === path)
    ?.commands.find((offer) => offer.name === name);
}

/**
 * @param {Argument} argument
 * @param {Key | undefined} key
 * @param {string} value
 * @param {(value: string) => void} onValue
 */
function field({ name, type, required }, key, value, onValue) {
  const meaning = el("span.muted", null, key && `${key.meaning}${key.unit && ` (${key.unit})`}`);
  if (type === "B") {
    return el(
      "div.field",
      { key: name },
      check(name, value === "true", (on) => onValue(String(on))),
      meaning,
    );
  }
  const input = el("input", {
    name,
    value,
    required,
    list: `choices-${name}`,
    inputMode: type === "C" ? "text" : "decimal",
    placeholder: String(key?.defaultValue ?? ""),
    onInput: (event) => onValue(event.currentTarget.value),
  });
  const choices = el(
    "datalist",
    { id: `choices-${name}` },
    key?.choices.map((each) => el("option", { value: each })),
  );
  return el("label.field", { key: name }, `${name}${required ? " (required)" : ""}`, input, choices, meaning);
}

/** @param {Outcome} outcome */
function outcomeLine({ name = "", ok, confirmed, result = {}, error }) {
  const [, node, application] = name.split("/");
  const results = Object.entries(result).map(([key, value]) => `${key}: ${value}`);
  return el(
    "li",
    null,
    ok ? badge(confirmed ? "good" : "calm", "check", confirmed ? "Done" : "Sent") : badge("bad", "error", "Failed"),
    el("strong", null, node?.includes(":") ? application : node),
    error ?? results.join(", "),
  );
}

/** @param {{commands: Command[]}} props */
function Form({ commands }) {
  const [first] = commands;
  const title = nameOf(first);
  const offer = useOffer(first);
  const remembered = useCell(layout).commands;
  const [outcomes, setOutcomes] = useState(/** @type {Outcome[] | null} */ ([]));
  const [asking, setAsking] = useState(false);
  const wanted = first.arguments ?? FREE_TEXT;
  const values = Object.fromEntries(wanted.map(({ name, value }) => [name, remembered[title]?.[name] ?? value]));
  const where =
    commands.length > 1 ? counted(commands.length, "node") : first.node.includes(":") ? first.application : first.node;

  async function run() {
    setOutcomes(null);
    const body = {
      names: commands.map((command) => command.name),
      arguments: Object.fromEntries(Object.entries(values).filter(([, value]) => value !== "")),
    };
    /** @type {Outcome[]} */
    const all = await request("POST", "commands", body).catch((failure) => [{ ok: false, error: reasonOf(failure) }]);
    setOutcomes(all);
    // The operator may have gone on to another panel by now.
    const failed = all.filter((outcome) => !outcome.ok);
    if (failed.length > 0) {
      tell(`${title} failed${all.length > 1 ? ` on ${failed.length} of ${where}` : ""}: ${failed[0].error}`, true);
    }
  }
  /** @param {SubmitEvent} event */
  function submit(event) {
    event.preventDefault();
    return outcomes && (GRAVE.test(title) ? setAsking(true) : run());
  }
  const fields = wanted.map((argument) =>
    field(
      argument,
      offer?.arguments.find((key) => key.name === argument.name),
      values[argument.name],
      (value) => changeLayout({ commands: { ...remembered, [title]: { ...values, [argument.name]: value } } }),
    ),
  );
  return el(
    "div.detail.scroll",
    null,
    el(
      "form",
      { onSubmit: submit },
      el("h3", null, title),
      offer && el("p.muted", null, offer.meaning),
      fields,
      button(
        `Run on ${where}`,
        { type: "submit", class: "primary", "aria-disabled": !outcomes },
        outcomes ? "play" : "busy",
      ),
    ),
    el("ul.outcomes", { "aria-live": "polite" }, outcomes?.map(outcomeLine)),
    asking &&
      h(Confirm, {
        action: title,
        text: `This ends data taking on ${where}.`,
        onYes: run,
        onClose: () => setAsking(false),
      }),
  );
}

export function Commands() {
  const commands = useTopic("commands");
  const [wanted, setWanted] = useState("");
  const [chosen, setChosen] = useState("");
  const [opened, setOpened] = useState(/** @type {Record<string, boolean>} */ ({}));
  const tree = branches(
    commands.filter((command) => has(command.name, wanted)),
    ["item", "application", "node"],
  );

  /**
   * An MBS task is no command: choosing it shows those that it has.
   *
   * @param {string} key
   * @param {Command[]} own
   */
  function choose(key, own) {
    setChosen(key);
    if (new Set(own.map(nameOf)).size > 1) {
      setOpened({ ...opened, [key]: true });
    }
  }
  /** @type {(list: Branch[]) => Branch[]} */
  const flat = (list) => list.flatMap((branch) => [branch, ...flat(branch.below)]);
  /** @type {(list: Branch[]) => import("preact").JSX.Element} */
  const listOf = (list) =>
    el(
      "ul",
      null,
      list.map(({ key, label, commands: own, below }) =>
        el(
          "li",
          { key },
          el(
            "div",
            null,
            below.length > 0 &&
              iconButton(`Nodes of ${label}`, opened[key] ? "down" : "open", {
                "aria-expanded": Boolean(opened[key]),
                onClick: () => setOpened({ ...opened, [key]: !opened[key] }),
              }),
            el(
              "button.bare.branch",
              { type: "button", "data-branch": key, "aria-current": key === chosen, onClick: () => choose(key, own) },
              label,
              el("span.muted", null, own.length > 1 || below.length > 0 ? own.length : own[0].node),
            ),
          ),
          opened[key] && listOf(below),
        ),
      ),
    );
  const branch = flat(tree).find(({ key }) => key === chosen);
  return el(
    "div.split",
    null,
    el("div.list", null, search("Find a command", wanted, setWanted), el("div.tree.scroll", null, listOf(tree))),
    branch?.commands.every((command) => nameOf(command) === nameOf(branch.commands[0]))
      ? h(Form, { key: chosen, commands: branch.commands })
      : nothing("Choose a command. It runs on all nodes below the branch that you choose."),
  );
}
