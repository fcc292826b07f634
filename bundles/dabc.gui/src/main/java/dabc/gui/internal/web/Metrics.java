package dabc.gui.internal.web;

import dabc.core.Item;
import dabc.dim.node.Digest;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.model.Alarms;
import dabc.gui.internal.model.NodeView;
import dabc.gui.internal.model.ParameterView;
import dabc.gui.internal.model.Room;
import dabc.gui.internal.model.Status;
import io.prometheus.metrics.config.EscapingScheme;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the board and the digests hold, for Prometheus. */
final class Metrics {
    /** What a port's counters are called after {@code Events}, {@code Bytes} or {@code Buffers}. */
    private static final List<String> WAYS = List.of("Received", "Sent", "Discarded");

    private final Room room;

    Metrics(Room room) {
        this.room = room;
    }

    @Nullable
    Object serve(Exchange exchange) throws IOException {
        Scrape scrape = new Scrape();
        Status status = room.board.items(Topic.STATUS, Status.class).get(0);
        scrape.gauge(
                "events_per_second", "Events that reach the ends of the flow", status.eventsPerSecond(), Labels.EMPTY);
        scrape.gauge(
                "bytes_per_second", "Bytes that reach the ends of the flow", status.bytesPerSecond(), Labels.EMPTY);
        List<Alarms.Alarm> alarms = room.board.items(Topic.ALARMS, Alarms.Alarm.class);
        for (String severity : List.of("error", "warning")) {
            long count = alarms.stream()
                    .filter(alarm -> alarm.severity().equals(severity))
                    .count();
            scrape.gauge("alarms", "Alarms that are raised", (double) count, Labels.of("severity", severity));
        }
        Map<String, Digest> digests = room.inspector.digests();
        for (NodeView node : room.board.items(Topic.NODES, NodeView.class)) {
            Labels labels = Labels.of("node", node.id(), "context", node.context());
            boolean isUp = !node.state().equals(NodeView.LOST) && !node.state().equals(NodeView.GONE);
            scrape.gauge("node_up", "Whether the node answers", isUp ? 1 : 0, labels);
            scrape.gauge("node_state", "1 for the node's state", 1, labels.add("state", node.state()));
            Optional.ofNullable(digests.get(node.id()))
                    .ifPresent(digest -> digest.objects().forEach(entry -> add(scrape, entry, labels)));
        }
        room.board.items(Topic.PARAMETERS, ParameterView.class).forEach(parameter -> add(scrape, parameter));

        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, scrape.snapshots(), EscapingScheme.UNDERSCORE_ESCAPING);
        exchange.send(PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
        return null;
    }

    private static void add(Scrape scrape, ParameterView parameter) {
        if (parameter.linked() && parameter.value() instanceof Number number) {
            Labels labels =
                    Labels.of("node", parameter.node(), "context", parameter.application(), "name", parameter.item());
            ParameterView.Meter meter = parameter.meter();
            if (meter == null) {
                scrape.gauge("parameter", "A published number", number.doubleValue(), labels);
            } else {
                scrape.gauge(
                        "rate", "A rate meter, in its unit", number.doubleValue(), labels.add("unit", meter.unit()));
            }
        }
    }

    private static void add(Scrape scrape, Digest.Entry entry, Labels node) {
        if (entry.kind() == Item.Kind.POOL) {
            Labels pool = node.add("pool", entry.path().substring(entry.path().indexOf('/') + 1));
            scrape.gauge("pool_buffers", "The buffers of a pool", (double) entry.number("Buffers"), pool);
            scrape.gauge("pool_buffers_in_use", "Those that are taken", (double) entry.number("BuffersInUse"), pool);
        }
        if (entry.kind() != Item.Kind.PORT) {
            return;
        }
        Labels port = node.add("port", entry.path());
        for (String side : List.of("Input", "Output")) {
            long capacity = entry.number(side + "QueueCapacity");
            if (capacity > 0) {
                Labels queue = port.add("side", side.toLowerCase(Locale.ROOT));
                scrape.gauge(
                        "queue_fill", "Buffers that wait at a port", (double) entry.number(side + "QueueFill"), queue);
                scrape.gauge("queue_capacity", "How many can wait there", (double) capacity, queue);
            }
        }
        for (String way : WAYS) {
            if (entry.number("Buffers" + way) > 0) {
                Labels labels = port.add("way", way.toLowerCase(Locale.ROOT));
                scrape.counter(
                        "port_events", "Events through a port since DoConfigure", entry.number("Events" + way), labels);
                scrape.counter(
                        "port_bytes", "Bytes through a port since DoConfigure", entry.number("Bytes" + way), labels);
            }
        }
    }

    private static final class Scrape {
        private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();
        private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();

        /** Servers under different prefixes may have equal names, and one repeated series would fail the scrape. */
        private final Set<List<Object>> seen = new HashSet<>();

        void gauge(String name, String help, double value, Labels labels) {
            if (seen.add(List.of(name, labels))) {
                gauges.computeIfAbsent(
                                name,
                                unused -> GaugeSnapshot.builder()
                                        .name("dabc_" + name)
                                        .help(help))
                        .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                                .value(value)
                                .labels(labels)
                                .build());
            }
        }

        void counter(String name, String help, long value, Labels labels) {
            counters.computeIfAbsent(
                            name,
                            unused -> CounterSnapshot.builder()
                                    .name("dabc_" + name)
                                    .help(help))
                    .dataPoint(CounterSnapshot.CounterDataPointSnapshot.builder()
                            .value((double) value)
                            .labels(labels)
                            .build());
        }

        MetricSnapshots snapshots() {
            List<MetricSnapshot> all = new ArrayList<>();
            gauges.values().forEach(builder -> all.add(builder.build()));
            counters.values().forEach(builder -> all.add(builder.build()));
            return new MetricSnapshots(all);
        }
    }
}
