package dabc.gui.internal.flow;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The stages of all nodes at one moment, joined across the network. */
final class Graph {
    /** @param queues those on the way that are live; the first is the sender's */
    record Edge(int from, int to, String port, List<Queue> queues, double eventsPerSecond, double bytesPerSecond) {
        static Edge of(int from, int to, String port, List<Queue> queues) {
            return queues.isEmpty()
                    ? new Edge(from, to, port, queues, 0, 0)
                    : new Edge(
                            from,
                            to,
                            port,
                            queues,
                            queues.get(0).eventsPerSecond(),
                            queues.get(0).bytesPerSecond());
        }

        long stuckMs() {
            return queues.stream().mapToLong(Queue::stuckMs).max().orElse(0);
        }

        boolean isBackedUp() {
            return stuckMs() >= Diagnosis.STALLED_MS || queues.stream().anyMatch(Queue::isFull);
        }
    }

    final List<NodeFlow.Stage> stages = new ArrayList<>();
    final List<Edge> edges = new ArrayList<>();

    private final List<NodeFlow> owners = new ArrayList<>();
    private final List<List<Edge>> outgoing = new ArrayList<>();
    private final List<List<Edge>> incoming = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();
    private final Map<Integer, BitSet> reaches = new HashMap<>();

    private record Arrival(int stage, List<Queue> queues) {}

    Graph(Collection<NodeFlow> nodes) {
        nodes.forEach(node -> node.stages.forEach(stage -> add(node, stage)));
        Map<String, Arrival> arrivals = new HashMap<>();
        for (NodeFlow node : nodes) {
            node.ways.stream()
                    .filter(way -> way.from().isEmpty())
                    .forEach(way -> arrivals.put(way.channel(), new Arrival(place(way.to()), live(node, way))));
        }
        for (NodeFlow node : nodes) {
            for (NodeFlow.Way way : node.ways) {
                Arrival end =
                        way.to().isEmpty() ? arrivals.get(way.channel()) : new Arrival(place(way.to()), List.of());
                if (end != null) {
                    List<Queue> queues = Stream.concat(live(node, way).stream(), end.queues().stream())
                            .toList();
                    add(Edge.of(place(way.from()), end.stage(), way.port(), queues));
                }
            }
        }
        IntStream.range(0, stages.size())
                .filter(at -> !stages.get(at).reads().isEmpty())
                .forEach(this::joinToServer);
    }

    private static List<Queue> live(NodeFlow node, NodeFlow.Way way) {
        return node.isLive ? List.of(way.queue()) : List.of();
    }

    private int place(String stage) {
        return places.getOrDefault(stage, -1);
    }

    private void add(NodeFlow node, NodeFlow.Stage stage) {
        places.put(stage.id(), stages.size());
        stages.add(stage);
        owners.add(node);
        outgoing.add(new ArrayList<>());
        incoming.add(new ArrayList<>());
    }

    private void add(Edge edge) {
        if (edge.from() >= 0 && edge.to() >= 0) {
            edges.add(edge);
            outgoing.get(edge.from()).add(edge);
            incoming.get(edge.to()).add(edge);
        }
    }

    /** An MBS client reads a server of ours by host and port, or else the MBS node of that name. */
    private void joinToServer(int client) {
        String address = stages.get(client).reads();
        String host = address.substring(0, address.lastIndexOf(':'));
        String ownHost = isSameHost(host, "localhost") ? owners.get(client).host : host;
        IntStream.range(0, stages.size())
                .filter(at -> isSameHost(ownHost, owners.get(at).host))
                .filter(at -> address.endsWith(":" + stages.get(at).serves())
                        || stages.get(at).label().equals(Picture.MBS))
                .boxed()
                .max(Comparator.comparingLong(at -> stages.get(at).serves()))
                .ifPresent(server -> add(new Edge(
                        server,
                        client,
                        "",
                        List.of(),
                        out(client).stream().mapToDouble(Edge::eventsPerSecond).sum(),
                        out(client).stream().mapToDouble(Edge::bytesPerSecond).sum())));
    }

    private static boolean isSameHost(String one, String other) {
        return plain(one).equalsIgnoreCase(plain(other));
    }

    private static String plain(String host) {
        return host.startsWith("127.") ? "localhost" : host.replaceFirst("\\.[A-Za-z].*", "");
    }

    NodeFlow owner(int stage) {
        return owners.get(stage);
    }

    List<Edge> out(int stage) {
        return outgoing.get(stage);
    }

    List<Edge> in(int stage) {
        return incoming.get(stage);
    }

    /** A stage and all that lies downstream of it. Not to be changed. */
    BitSet reach(int start) {
        return reaches.computeIfAbsent(start, unused -> {
            BitSet found = new BitSet();
            found.set(start);
            ArrayDeque<Integer> open = new ArrayDeque<>(List.of(start));
            while (!open.isEmpty()) {
                for (Edge edge : out(open.remove())) {
                    if (!found.get(edge.to())) {
                        found.set(edge.to());
                        open.add(edge.to());
                    }
                }
            }
            return found;
        });
    }
}
