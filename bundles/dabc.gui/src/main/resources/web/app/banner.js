import { useEffect } from "preact/hooks";
import { useCell } from "./cell.js";
import { el } from "./dom.js";
import { scaled } from "./format.js";
import { icon } from "./icons.js";
import { connection, useTopic } from "./live.js";

/** @type {Record<string, [string, string]>} a tone and an icon */
const VERDICTS = {
  flowing: ["good", "good"],
  degraded: ["warn", "warning"],
  waiting: ["warn", "waiting"],
  stuck: ["bad", "error"],
  idle: ["quiet", "stop"],
  unknown: ["quiet", "unknown"],
  lost: ["bad", "unknown"],
};

const CONNECTING = { verdict: "unknown", headline: "Connecting …", detail: "" };
const LOST = {
  verdict: "lost",
  headline: "No connection to the control room",
  detail: "What you see is old. The run does not depend on this page, which keeps trying.",
};

/**
 * @param {string} label
 * @param {number | undefined} value
 * @param {string} unit
 */
function figure(label, value, unit) {
  const [digits, prefix] = value === undefined ? ["–", ""] : scaled(value);
  return el(
    "div.figure",
    null,
    el("span", null, label),
    el("strong", null, digits, el("small", null, ` ${prefix}${unit}`)),
  );
}

/** Says at a glance whether data is flowing and, if not, why. */
export function Banner() {
  const link = useCell(connection);
  const [last] = useTopic("status");
  const alarms = useTopic("alarms");
  const status = link === "live" ? last : undefined;
  const { verdict, headline, detail } = status ?? (link === "lost" ? LOST : CONNECTING);
  const [tone, symbol] = VERDICTS[verdict] ?? VERDICTS.unknown;
  useEffect(() => {
    // A hidden tab hears nothing, and so must not claim anything.
    document.title = link === "connecting" ? "DABC control room" : `${headline} · DABC`;
  }, [headline, link]);
  return el(
    "header.banner",
    { class: tone, "data-verdict": verdict },
    icon(symbol),
    el("div.verdict", { role: "status" }, el("h1", null, headline), el("p", { title: detail }, detail)),
    figure("Events", status?.eventsPerSecond, "Ev/s"),
    figure("Data", status?.bytesPerSecond, "B/s"),
    el("a.figure", { href: "#/alarms" }, el("span", null, "Alarms"), el("strong", null, status ? alarms.length : "–")),
  );
}
