package dabc.dim.node;

import dabc.core.Item;
import dabc.core.Parameter;
import dabc.core.Reading;
import dabc.core.Setting;
import dabc.core.control.Node;
import dabc.core.control.State;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * What changes in a running node, small enough to ask for twice a second.
 *
 * @param clockMs the node's own clock, for rates; it has no fixed origin
 */
public record Digest(int version, long clockMs, State state, String problem, List<Entry> objects) {
    public static final int VERSION = 1;

    /**
     * One object of the tree.
     *
     * @param values its counters, gauges and texts, and a transport's settings; those that are 0 or empty are left out
     * @param alarms those that are raised
     */
    public record Entry(
            String path,
            Item.Kind kind,
            String className,
            String feeds,
            Map<String, Object> values,
            Map<String, String> alarms) {
        static Entry of(Item item) {
            boolean isTransport =
                    item.kind() == Item.Kind.PORT && !item.className().isEmpty();
            Map<String, Object> values = new LinkedHashMap<>();
            Map<String, String> alarms = new LinkedHashMap<>();
            for (Parameter parameter : item.parameters()) {
                if (isTransport || !(parameter instanceof Setting<?>)) {
                    Reading reading = parameter.read();
                    if (reading instanceof Reading.OfAlarm alarm && alarm.isRaised()) {
                        alarms.put(parameter.name(), alarm.text());
                    } else if (reading instanceof Reading.OfValue plain && !isBlank(plain.value())) {
                        values.put(parameter.name(), plain.value());
                    } else if (reading instanceof Reading.OfInfo info && !isBlank(info.text())) {
                        values.put(parameter.name(), info.text());
                    }
                }
            }
            return new Entry(item.path(), item.kind(), item.className(), item.feeds(), values, alarms);
        }

        private static boolean isBlank(Object value) {
            return value instanceof Number number ? number.doubleValue() == 0 : value.equals("");
        }

        public long number(String name) {
            return values.get(name) instanceof Number number ? number.longValue() : 0;
        }

        public String text(String name) {
            return values.getOrDefault(name, "").toString();
        }
    }

    public static Digest of(Node node) {
        return new Digest(
                VERSION,
                TimeUnit.NANOSECONDS.toMillis(System.nanoTime()),
                node.state(),
                node.problem(),
                node.root().walk().map(Entry::of).toList());
    }
}
