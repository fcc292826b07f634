// A panel for the control room. In this example's folder:
//     jar --create --file shift.jar --manifest MANIFEST.MF dabc-panels
// Put shift.jar into a deploy folder, and start dabc gui.

export const title = "Shift summary";

/**
 * Draws the panel into the element. What it watches ends when the panel is closed.
 *
 * @param {HTMLElement} element
 * @param {{watch: (topic: string, listener: (items: {context: string, state: string}[]) => void) => void,
 *   tell: (text: string, isError?: boolean) => void}} room
 */
export default function mount(element, room) {
  const summary = element.appendChild(document.createElement("pre"));
  const copy = element.appendChild(document.createElement("p")).appendChild(document.createElement("button"));
  copy.textContent = "Copy for the logbook";
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(`${new Date().toISOString()}\n${summary.textContent}`);
      room.tell("The summary is copied");
    } catch {
      room.tell("The browser does not let this page copy", true);
    }
  };
  room.watch("nodes", (nodes) => {
    summary.textContent = nodes.map((node) => `${node.context.padEnd(20)} ${node.state}`).join("\n");
  });
}
