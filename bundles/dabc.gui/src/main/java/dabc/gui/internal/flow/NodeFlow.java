package dabc.gui.internal.flow;

import dabc.core.Item;
import dabc.core.control.State;
import dabc.dim.node.Digest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The modules, transports and queues of one node. One thread. */
public final class NodeFlow {
    /**
     * A module, a transport, or the whole of a node that tells nothing of its inside.
     *
     * @param serves the port of an MBS server, else 0
     * @param reads the {@code host:port} of an MBS client, else empty
     */
    record Stage(String id, String node, String label, String kind, String detail, long serves, String reads) {}

    /**
     * A way that buffers take. Between nodes one end is empty, and the two halves have the same channel.
     *
     * @param port where a buffer can be sampled
     */
    record Way(String from, String to, String port, String channel, Queue queue) {}

    final String id;
    final String host;
    List<Stage> stages = List.of();
    List<Way> ways = List.of();
    String state = "";
    boolean isLive;

    /** For a node without a digest, what its own meters say. */
    double meteredEvents;

    double meteredBytes;

    private final int number;
    private Map<String, Queue> queues = Map.of();

    /** @param number its place in its setup, by which its peers know it */
    public NodeFlow(String id, String host, int number) {
        this.id = id;
        this.host = host;
        this.number = number;
    }

    /** A node that is not live keeps its last shape, but has no rates and no queues. */
    public void setState(String label, boolean live) {
        state = label;
        isLive = live;
    }

    public void showAsWhole(String kind, double eventsPerSecond, double bytesPerSecond) {
        stages = List.of(new Stage(id + "/", id, kind, "node", "", 0, ""));
        meteredEvents = eventsPerSecond;
        meteredBytes = bytesPerSecond;
    }

    public void update(Digest digest) {
        Survey survey = new Survey(digest);
        digest.objects().forEach(survey::add);
        stages = survey.stages;
        ways = survey.ways;
        queues = survey.seen;
    }

    private final class Survey {
        final List<Stage> stages = new ArrayList<>();
        final List<Way> ways = new ArrayList<>();
        final Map<String, Queue> seen = new HashMap<>();
        private final Digest digest;

        Survey(Digest digest) {
            this.digest = digest;
        }

        void add(Digest.Entry entry) {
            if (entry.kind() == Item.Kind.MODULE) {
                stages.add(new Stage(id + "/" + entry.path(), id, entry.path(), "module", shortName(entry), 0, ""));
            } else if (entry.kind() == Item.Kind.PORT) {
                addPort(entry);
            }
        }

        private void addPort(Digest.Entry port) {
            boolean takes = port.number("InputQueueCapacity") > 0;
            boolean gives = port.number("OutputQueueCapacity") > 0;
            // A port that goes both ways takes data one way, and confirmations the other.
            boolean isInput = takes && (!gives || port.path().contains("/Input"));
            if (!takes && !gives) {
                return;
            }
            String module = moduleOf(port.path());
            String channel = port.text("Channel");
            if (!channel.isEmpty()) {
                long peer = port.number("Peer");
                String key = (isInput ? peer + ">" + number : number + ">" + peer) + " " + channel;
                addWay(isInput ? "" : module, isInput ? module : "", port, key, isInput);
            } else if (!port.className().isEmpty()) {
                Stage transport = transport(port, isInput);
                stages.add(transport);
                addWay(isInput ? transport.id() : module, isInput ? module : transport.id(), port, "", isInput);
            } else if (!isInput && !port.feeds().isEmpty()) {
                addWay(module, moduleOf(port.feeds()), port, "", false);
            }
        }

        private Stage transport(Digest.Entry port, boolean isInput) {
            long serves = port.number("ListeningPort");
            String server = port.text("MbsServerName");
            String reads = isInput && !server.isEmpty() ? server + ":" + port.number("MbsServerPort") : "";
            String file = port.text(port.text("CurrentFile").isEmpty() ? "MbsFileName" : "CurrentFile");
            String detail = serves > 0
                    ? (port.number("Clients") == 0 ? "no client" : "serving") + " on " + serves
                    : reads.isEmpty() ? file.substring(file.lastIndexOf('/') + 1) : reads;
            return new Stage(
                    id + "/" + port.path(), id, shortName(port), isInput ? "source" : "sink", detail, serves, reads);
        }

        private void addWay(String from, String to, Digest.Entry port, String channel, boolean isInput) {
            String side = isInput ? "Input" : "Output";
            String verb = isInput ? "Received" : "Sent";
            int fill = (int) port.number(side + "QueueFill");
            Queue queue = queues.getOrDefault(port.path(), new Queue());
            queue.add(
                    new Queue.Count(
                            digest.clockMs(),
                            port.number("Events" + verb),
                            port.number("Bytes" + verb),
                            port.number("Buffers" + verb) - (isInput ? 0 : fill),
                            fill,
                            (int) port.number(side + "QueueCapacity")),
                    digest.state() == State.RUNNING);
            seen.put(port.path(), queue);
            ways.add(new Way(from, to, port.path(), channel, queue));
        }

        private String moduleOf(String port) {
            return id + "/" + port.substring(0, Math.max(0, port.indexOf('/')));
        }

        private String shortName(Digest.Entry entry) {
            return entry.className().replaceFirst(".*[.:]", "");
        }
    }
}
