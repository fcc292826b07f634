package dabc.core.internal.runs;

import dabc.core.Counter;
import dabc.core.Item;
import dabc.core.Parameter;
import dabc.core.Setting;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.tree.TreeItem;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** A node's setup, bundles and counters in one run, which outlast the parts that they belong to. Any thread. */
final class Inventory {
    /** A counter without a kind and with such a name makes a run incomplete, unless it is 0. */
    private static final Pattern LOSS = Pattern.compile(".*(Lost|Dropped|Broken|Damaged)");

    private record Placed(String path, Parameter parameter) {}

    private final Item root;
    private final Configuration configuration;
    private final Supplier<Map<String, String>> presentBundles;
    private final Map<String, String> bundles = new TreeMap<>();
    private final Map<String, String> classes = new LinkedHashMap<>();
    private final Map<String, String> links = new LinkedHashMap<>();

    /** What transports that were taken off have counted, less what the application had counted before this run. */
    private final Map<String, Long> carried = new LinkedHashMap<>();

    private final List<Placed> parameters = new ArrayList<>();

    /** The meanings of the counters that make a run incomplete, by their paths. */
    private final Map<String, String> lossCounters = new HashMap<>();

    private boolean frozen;

    Inventory(Item root, Configuration configuration, Supplier<Map<String, String>> presentBundles) {
        this.root = root;
        this.configuration = configuration;
        this.presentBundles = presentBundles;
        root.children().forEach(lasting -> carry(lasting.path(), lasting.parameters(), -1));
    }

    private void carry(String owner, Collection<Parameter> some, int sign) {
        for (Parameter parameter : some) {
            if (parameter instanceof Counter counter) {
                carried.merge(owner + "/" + counter.name(), sign * counter.get(), Long::sum);
                noteKind(owner + "/" + counter.name(), counter);
            }
        }
    }

    synchronized void retired(String port, Collection<Parameter> ofTransport) {
        parameters.removeIf(placed -> ofTransport.contains(placed.parameter));
        carry(port, ofTransport, 1);
    }

    /** Before the parts leave the tree. Their counters go on counting. */
    synchronized void freeze() {
        look();
        frozen = true;
    }

    synchronized void look() {
        if (frozen) {
            return;
        }
        presentBundles.get().forEach(bundles::putIfAbsent);
        parameters.clear();
        for (Item item : root.walk().toList()) {
            // A worker keeps this after DoHalt, and other parameters would keep queues and their pools with them.
            item.parameters().stream()
                    .filter(each -> each instanceof Counter || each instanceof Setting)
                    .forEach(each -> parameters.add(new Placed(TreeItem.pathOf(item, each), each)));
            if (!item.className().isEmpty()) {
                classes.put(item.path(), item.className());
            }
            if (!item.feeds().isEmpty()) {
                links.put(item.path(), item.feeds());
            }
        }
    }

    synchronized Map<String, String> bundles() {
        return new TreeMap<>(bundles);
    }

    synchronized Fields setup() {
        Map<String, Object> settings = new LinkedHashMap<>();
        for (Placed placed : parameters) {
            if (placed.parameter instanceof Setting<?> setting) {
                settings.put(placed.path, setting.get());
            }
        }
        configuration.user().section().values().forEach((name, value) -> settings.put("User/" + name, value));
        settings.replaceAll(Secrets::shown);
        return new Fields()
                .put("file", configuration.context().element().location().replaceFirst(":\\d+$", ""))
                .put("classes", new LinkedHashMap<>(classes))
                .put("links", new LinkedHashMap<>(links))
                .put("settings", settings);
    }

    synchronized Map<String, Long> counters() {
        Map<String, Long> totals = new TreeMap<>(carried);
        for (Placed placed : parameters) {
            if (placed.parameter instanceof Counter counter) {
                totals.merge(placed.path, counter.get(), Long::sum);
                noteKind(placed.path, counter);
            }
        }
        return totals;
    }

    private void noteKind(String path, Counter counter) {
        boolean loss =
                switch (counter.kind()) {
                    case LOST, FAULT -> true;
                    case PLAIN -> LOSS.matcher(counter.name()).matches();
                    default -> false;
                };
        if (loss) {
            lossCounters.put(path, counter.meaning());
        }
    }

    synchronized List<String> lossesIn(Map<String, Long> counters) {
        return counters.entrySet().stream()
                .filter(counter -> counter.getValue() > 0 && lossCounters.containsKey(counter.getKey()))
                .map(counter -> describeLoss(counter.getKey(), counter.getValue()))
                .toList();
    }

    private String describeLoss(String path, long count) {
        String meaning = lossCounters.getOrDefault(path, "");
        return path + " is " + count + (meaning.isEmpty() ? "" : ": " + meaning);
    }
}
