// The JSON of the API, as docs/gui-api.md describes it.

/**
 * @typedef {{verdict: string, headline: string, detail: string, eventsPerSecond: number, bytesPerSecond: number,
 *   nameServer: string}} Status
 * @typedef {{id: string, context: string, host: string, number: number, kind: string, state: string, problem: string,
 *   pendingUpdates: string, eventsPerSecond: number, bytesPerSecond: number}} Node
 * @typedef {{unit: string, mode: string, lower: number, upper: number, alarmLower: number, alarmUpper: number,
 *   alarmColor: string}} Meter
 * @typedef {{name: string, node: string, application: string, item: string, type: string,
 *   value: number | string | number[], changeable: boolean, shown: boolean, linked: boolean, severity: number,
 *   color?: string, meter?: Meter, axis?: {low: number, high: number, label: string, content: string}}} Parameter
 * @typedef {{name: string, type: string, value: string, required: boolean}} Argument
 * @typedef {{name: string, node: string, application: string, item: string, arguments?: Argument[]}} Command
 * @typedef {{id: string, label: string, kind: string, detail: string, eventsPerSecond: number, bytesPerSecond: number,
 *   status: string, note: string}} Box
 * @typedef {{from: string, to: string, port: string, eventsPerSecond: number, bytesPerSecond: number, fill: number,
 *   capacity: number}} Link
 * @typedef {{node: string, boxes: Box[], links: Link[]}} Flow
 * @typedef {{id: string, severity: string, node: string, source: string, text: string, sinceMs: number,
 *   acknowledgedBy: string}} Alarm
 * @typedef {{id: string, label: string, meaning: string, group: string, enabled: boolean, whyNot: string,
 *   dangerous: boolean}} Button
 * @typedef {{button: string, who: string, status: string, message: string,
 *   steps: {text: string, status: string, detail: string}[]}} Progress
 * @typedef {{name: string, label: string, value: string, hint: string}} Field
 * @typedef {{id: string, title: string, fields: Field[], buttons: Button[], progress?: Progress,
 *   problems: string[]}} ControlPanel
 * @typedef {{number: number, timeMs: number, level: string, source: string, text: string}} Line
 * @typedef {{status: Status, nodes: Node, servers: string, parameters: Parameter, commands: Command, flow: Flow,
 *   alarms: Alarm, panels: ControlPanel, log: Line}} Topics
 *
 * @typedef {{user: string, role: string, mayCommand: boolean, panels: string[]}} Session
 * @typedef {{endS: number, stepS: number, values: (number | null)[]}} Series
 * @typedef {{name?: string, ok: boolean, confirmed?: boolean, result?: Record<string, unknown>, error?: string}} Outcome
 *
 * @typedef {{name: string, type: string, defaultValue: unknown, unit: string, meaning: string, choices: string[],
 *   live: boolean}} Key
 * @typedef {{name: string, kind: string, value: unknown, unit: string, meaning: string, key?: Key}} Figure
 * @typedef {{path: string, kind: string, className: string, parameters: Figure[],
 *   commands: {name: string, meaning: string, arguments: Key[]}[]}} Item
 * @typedef {{objects: Item[], planned: Record<string, Figure>,
 *   plugins: {name: string, version: string, started: boolean, names: string[], note: string}[]}} Report
 */

/**
 * What is saved. A record's own attributes go before its panel's, and those before the server's.
 *
 * @typedef {{shown?: boolean, mode?: string, autoscale?: boolean, log?: boolean, lower?: number, upper?: number,
 *   color?: string}} Attributes
 * @typedef {Attributes & {columns?: number, large?: boolean, tab?: string, seconds?: number, level?: string,
 *   sort?: string, descending?: boolean, widths?: Record<string, number>}} PanelOptions
 * @typedef {{name?: string, node?: string, application?: string, item?: string, types?: string[]}} Filter
 * @typedef {{id: string, width: string}} Tile
 * @typedef {{version: number, theme: string, board: Tile[], filter: Filter, records: Record<string, Attributes>,
 *   panels: Record<string, PanelOptions>, commands: Record<string, Record<string, string>>}} Layout
 */

/**
 * What every panel is given.
 *
 * @typedef {{alone: boolean, query: URLSearchParams}} PanelProps
 */

export {};
