package dabc.core.internal.setup;

import dabc.core.DabcException;
import dabc.core.Key;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A setup file and its contexts. */
public final class SetupFile {
    private static final Key<Boolean> CONTROLLED = Key.ofBoolean("ctrl", true, "");

    final Element root;
    final Optional<Element> defaults;
    final Map<String, Element> variables = new HashMap<>();
    final AtomicLong expandedCharacters = new AtomicLong();
    final Map<String, String> overrides;
    final Map<String, String> environment;

    /** The Context elements that only give defaults, in document order. */
    final List<Element> templates = new ArrayList<>();

    private final List<SetupContext> contexts = new ArrayList<>();
    private boolean onThisMachine;

    private SetupFile(Element root, Map<String, String> overrides, Map<String, String> environment) {
        this.root = root;
        this.defaults = root.first("Defaults");
        this.overrides = overrides;
        this.environment = environment;
        if (!root.tag().equals("dabc")) {
            throw root.problem("the root element is <" + root.tag() + ">, but a setup file begins with <dabc>");
        }
        root.first("Variables").ifPresent(all -> all.children.forEach(each -> variables.putIfAbsent(each.tag(), each)));
        defaults.ifPresent(all -> templates.addAll(all.children("Context")));
        List<Element> nodes = new ArrayList<>();
        root.children("Context").forEach(context -> (isTemplate(context) ? templates : nodes).add(context));
        if (nodes.isEmpty()) {
            throw root.problem("the setup has no <Context>");
        }
        numberContexts(nodes);
    }

    public static SetupFile read(Path file, Map<String, String> overrides, Map<String, String> environment) {
        return new SetupFile(SetupParser.read(file), overrides, environment);
    }

    static SetupFile parse(
            String fileName, byte[] bytes, Map<String, String> overrides, Map<String, String> environment) {
        return new SetupFile(SetupParser.parse(fileName, bytes), overrides, environment);
    }

    /** One context of this name, and nothing else. */
    public static SetupFile empty(String name) {
        Element root = new Element("dabc", "", 0);
        Element context = new Element("Context", "", 0);
        context.attributes.put("name", name);
        root.children.add(context);
        return new SetupFile(root, Map.of(), Map.of());
    }

    // Node ids count controlled contexts only, and whether one is controlled can itself depend on variables.
    private void numberContexts(List<Element> nodes) {
        List<Boolean> controlled = new ArrayList<>();
        for (int i = 0; i < nodes.size(); i++) {
            SetupContext provisional = new SetupContext(this, nodes.get(i), i, i, nodes.size(), true);
            Optional<Entry> entry = provisional.runEntry("ctrl").or(() -> provisional.runEntry("control"));
            controlled.add(entry.map(SetupFile::isOn).orElse(true));
        }
        int count = Collections.frequency(controlled, true);
        int id = 0;
        for (int i = 0; i < nodes.size(); i++) {
            boolean member = controlled.get(i);
            contexts.add(new SetupContext(this, nodes.get(i), i, member ? id++ : 0, count, member));
        }
    }

    private static boolean isOn(Entry entry) {
        try {
            return CONTROLLED.parse(entry.text());
        } catch (DabcException e) {
            throw entry.source().problem(DabcException.describe(e));
        }
    }

    private boolean isTemplate(Element context) {
        return isVersion2()
                && Stream.of("name", "host")
                        .anyMatch(key -> Mask.hasWildcard(context.attributes.getOrDefault(key, "")));
    }

    boolean isVersion2() {
        return "2".equals(root.attributes.get("version"));
    }

    /** Makes every context run on localhost, whatever its {@code host} and {@code sockethost}. Before any node opens. */
    public void moveToThisMachine() {
        onThisMachine = true;
    }

    boolean isOnThisMachine() {
        return onThisMachine;
    }

    /** The names that the command line gives values to. */
    public Set<String> overriddenNames() {
        return Collections.unmodifiableSet(overrides.keySet());
    }

    public Element root() {
        return root;
    }

    public List<SetupContext> contexts() {
        return Collections.unmodifiableList(contexts);
    }

    /** The context with this name or place in the file. An empty selector takes the only one. */
    public SetupContext context(String selector) {
        if (selector.isEmpty() && contexts.size() == 1) {
            return contexts.get(0);
        }
        List<SetupContext> named =
                contexts.stream().filter(each -> each.name().equals(selector)).toList();
        if (named.size() == 1) {
            return named.get(0);
        }
        if (named.isEmpty() && selector.matches("\\d{1,9}") && Integer.parseInt(selector) < contexts.size()) {
            return contexts.get(Integer.parseInt(selector));
        }
        String choices = contexts.stream()
                .map(each -> each.index() + " (" + each.name() + ")")
                .collect(Collectors.joining(", "));
        String trouble = named.isEmpty() ? "there is no context " + selector : "several contexts are named " + selector;
        throw root.problem(
                (selector.isEmpty() ? "there are several contexts" : trouble) + "; choose one of " + choices);
    }
}
