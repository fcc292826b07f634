package dabc.core.control;

import dabc.core.Command;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Reading;
import dabc.core.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a node can tell of itself at one moment, as plain data.
 *
 * @param objects the tree, owners first
 * @param planned by their paths, settings of parts that exist only after DoConfigure
 */
public record NodeReport(
        int version,
        Member node,
        State state,
        String problem,
        List<Entry> objects,
        Map<String, Figure> planned,
        List<Bundle> plugins) {
    public static final int VERSION = 1;

    /** One {@link Item}. */
    public record Entry(
            String path,
            Item.Kind kind,
            String className,
            String feeds,
            List<Figure> parameters,
            List<Offer> commands) {
        static Entry of(Item item) {
            return new Entry(
                    item.path(),
                    item.kind(),
                    item.className(),
                    item.feeds(),
                    item.parameters().stream().map(Figure::of).toList(),
                    item.commands().stream().map(Offer::of).toList());
        }
    }

    public enum Kind {
        VALUE,
        RATE,
        STATUS,
        INFO,
        ALARM,
        HISTOGRAM
    }

    /**
     * One {@link Parameter}.
     *
     * @param value a number, boolean or text; a histogram's counts; for an alarm its text, empty unless it is raised
     * @param origin where a setting's value came from
     * @param key null unless it is a setting
     */
    public record Figure(
            String name,
            Kind kind,
            Object value,
            String unit,
            String meaning,
            int level,
            String origin,
            @Nullable Declaration key) {
        static Figure of(Parameter parameter) {
            Reading reading = parameter.read();
            if (reading instanceof Reading.OfValue plain) {
                return of(parameter, Kind.VALUE, plain.value(), plain.unit());
            }
            if (reading instanceof Reading.OfRate rate) {
                return of(parameter, Kind.RATE, rate.value(), rate.style().unit());
            }
            if (reading instanceof Reading.OfHistogram histogram) {
                return of(parameter, Kind.HISTOGRAM, histogram.counts(), "");
            }
            Kind words = reading instanceof Reading.OfStatus ? Kind.STATUS : Kind.INFO;
            return of(parameter, reading instanceof Reading.OfAlarm ? Kind.ALARM : words, reading.text(), "");
        }

        private static Figure of(Parameter parameter, Kind kind, Object value, String unit) {
            Setting<?> setting = parameter instanceof Setting<?> known ? known : null;
            return new Figure(
                    parameter.name(),
                    kind,
                    value,
                    unit,
                    parameter.meaning(),
                    parameter.level(),
                    setting == null ? "" : setting.origin(),
                    setting == null ? null : Declaration.of(setting.key()));
        }
    }

    /** One {@link Command}. */
    public record Offer(String name, String meaning, List<Declaration> arguments) {
        static Offer of(Command command) {
            return new Offer(
                    command.name(),
                    command.meaning(),
                    command.arguments().stream().map(Declaration::of).toList());
        }
    }

    /**
     * One {@link Key}. A limit is null if there is none.
     *
     * @param type Integer, Long, Double, Boolean or String
     */
    public record Declaration(
            String name,
            String type,
            Object defaultValue,
            String unit,
            String meaning,
            List<String> choices,
            @Nullable Double minimum,
            @Nullable Double maximum,
            boolean required,
            boolean live,
            boolean file) {
        static Declaration of(Key<?> key) {
            return new Declaration(
                    key.name(),
                    key.type().getSimpleName(),
                    key.defaultValue(),
                    key.unitName(),
                    key.meaning(),
                    key.choices(),
                    Double.isFinite(key.minimum()) ? key.minimum() : null,
                    Double.isFinite(key.maximum()) ? key.maximum() : null,
                    key.isRequired(),
                    key.isLive(),
                    key.isFile());
        }
    }

    /** One {@link Plugin}; its note tells of a pending or failed update. */
    public record Bundle(String name, String version, boolean started, List<String> names, String note) {
        static Bundle of(Plugin plugin) {
            return new Bundle(plugin.name(), plugin.version(), plugin.started(), plugin.names(), plugin.note());
        }
    }

    /** @param withPlanned whether to make the dry run that finds the planned settings, if the node is Halted */
    public static NodeReport of(Node node, List<Plugin> plugins, boolean withPlanned) throws InterruptedException {
        Map<String, Figure> planned = new LinkedHashMap<>();
        if (withPlanned && node.state() == State.HALTED) {
            node.parameters().forEach((path, parameter) -> {
                if (node.parameter(path).isEmpty()) {
                    planned.put(path, Figure.of(parameter));
                }
            });
        }
        return new NodeReport(
                VERSION,
                new Member(node.id(), node.name(), node.host()),
                node.state(),
                node.problem(),
                node.root().walk().map(Entry::of).toList(),
                planned,
                plugins.stream().map(Bundle::of).toList());
    }
}
