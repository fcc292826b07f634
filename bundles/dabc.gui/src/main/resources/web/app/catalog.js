import { useCell } from "./cell.js";
import { session } from "./live.js";
import { Alarms } from "./panels/alarms.js";
import { Commands } from "./panels/commands.js";
import { Control } from "./panels/control.js";
import { SampledEvent } from "./panels/event.js";
import { Flow } from "./panels/flow.js";
import { Histograms } from "./panels/histograms.js";
import { Log } from "./panels/log.js";
import { Nodes, Servers } from "./panels/nodes.js";
import { Parameters } from "./panels/parameters.js";
import { pluginPanels } from "./panels/plugin.js";
import { Rates, Throughput } from "./panels/rates.js";
import { Runs } from "./panels/runs.js";
import { Infos, States } from "./panels/states.js";

/**
 * @typedef {{id: string, title: string, group: string, icon?: string, commands?: boolean,
 *   view: import("preact").FunctionComponent<import("./types.js").PanelProps>}} Panel
 */

/** @type {Panel[]} */
const OWN = [
  { id: "control", title: "Control", group: "Run", view: Control, commands: true },
  { id: "flow", title: "Data flow", group: "Run", view: Flow },
  { id: "alarms", title: "Alarms", group: "Run", view: Alarms },
  { id: "runs", title: "Runs", group: "Run", view: Runs },
  { id: "log", title: "Log", group: "Run", view: Log },
  { id: "throughput", title: "Throughput", group: "Monitor", view: Throughput },
  { id: "rates", title: "Rates", group: "Monitor", view: Rates },
  { id: "histograms", title: "Histograms", group: "Monitor", view: Histograms },
  { id: "states", title: "States", group: "Monitor", view: States },
  { id: "infos", title: "Infos", group: "Monitor", view: Infos },
  { id: "event", title: "Event", group: "Monitor", view: SampledEvent },
  { id: "nodes", title: "Nodes", group: "System", view: Nodes },
  { id: "parameters", title: "Parameters", group: "System", view: Parameters },
  { id: "commands", title: "Commands", group: "System", view: Commands, commands: true },
  { id: "servers", title: "Servers", group: "System", view: Servers },
];

/** The panels that this user has. */
export function usePanels() {
  const { mayCommand } = useCell(session);
  return [...OWN.filter((panel) => mayCommand || !panel.commands), ...useCell(pluginPanels)];
}
