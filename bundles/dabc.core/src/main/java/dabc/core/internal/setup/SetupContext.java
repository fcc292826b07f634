package dabc.core.internal.setup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One Context of a setup file. In every lookup the first match in document order wins, never the most specific. */
public final class SetupContext {
    private static final Set<String> STRUCTURE = Set.of(
            "Application",
            "Module",
            "Device",
            "MemoryPool",
            "Port",
            "InputPort",
            "OutputPort",
            "PoolHandle",
            "Ratemeter");

    private final SetupFile file;
    private final Element element;
    private final int index;
    private final int nodeId;
    private final int clusterSize;
    private final boolean controlled;
    private final String host;
    private final String name;
    private final Variables variables;

    SetupContext(SetupFile file, Element element, int index, int nodeId, int clusterSize, boolean controlled) {
        this.file = file;
        this.element = element;
        this.index = index;
        this.nodeId = nodeId;
        this.clusterSize = clusterSize;
        this.controlled = controlled;
        Map<String, String> builtIns = new HashMap<>();
        builtIns.put("DABCSYS", System.getProperty("dabc.home", ""));
        builtIns.put("DABCUSERDIR", "");
        builtIns.put("DABCWORKDIR", System.getProperty("user.dir"));
        builtIns.put("DABCNODEID", Integer.toString(nodeId));
        builtIns.put("DABCNUMNODES", Integer.toString(clusterSize));
        variables = new Variables(file, builtIns);
        String givenHost = variables.expand(element.attributes.getOrDefault("host", ""), element);
        host = givenHost.isEmpty() ? "localhost" : givenHost;
        builtIns.put("host", host);
        String givenName = variables.expand(element.attributes.getOrDefault("name", ""), element);
        name = givenName.isEmpty() ? host : givenName;
        builtIns.put("Context", name);
    }

    /** The same context under the numbers that a launcher gave it. */
    public SetupContext renumbered(int newNodeId, int newClusterSize) {
        return new SetupContext(file, element, index, newNodeId, newClusterSize, controlled);
    }

    public SetupFile file() {
        return file;
    }

    public Element element() {
        return element;
    }

    public int index() {
        return index;
    }

    public int nodeId() {
        return nodeId;
    }

    public int clusterSize() {
        return clusterSize;
    }

    public boolean isControlled() {
        return controlled;
    }

    public String host() {
        return file.isOnThisMachine() ? "localhost" : host;
    }

    public String name() {
        return name;
    }

    /** An attribute with its variables expanded; empty if it is absent. */
    public String attribute(Element owner, String attribute) {
        return variables.expand(owner.attributes.getOrDefault(attribute, ""), owner);
    }

    /** The keys of {@code Run} or {@code User}. */
    public Map<String, Entry> section(String tag) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        sectionKeys(tag)
                .filter(key -> !key.tag().equals("lib") || !tag.equals("Run"))
                .filter(key -> !key.tag().equals("sockethost") || !file.isOnThisMachine())
                .forEach(key -> entries.computeIfAbsent(key.tag(), unused -> entry(key.tag(), key.value(), key)));
        return entries;
    }

    Optional<Entry> runEntry(String key) {
        return sectionKeys("Run")
                .filter(each -> each.tag().equals(key))
                .findFirst()
                .map(each -> entry(key, each.value(), each));
    }

    /** The context's own libraries, then those of the fitting defaults. An empty value ends the list. */
    public List<Entry> libraries() {
        return sectionKeys("Run")
                .filter(key -> key.tag().equals("lib"))
                .map(key -> entry("lib", key.value(), key))
                .takeWhile(entry -> !entry.text().isEmpty())
                .toList();
    }

    public Optional<Entry> applicationClass() {
        return ownAndFittingContexts()
                .flatMap(context -> context.first(Step.APPLICATION).stream())
                .filter(application -> application.attributes.containsKey("class"))
                .findFirst()
                .map(application -> new Entry("class", attribute(application, "class"), application));
    }

    private Stream<Element> sectionKeys(String tag) {
        Stream<Element> sections = ownAndFittingContexts().flatMap(context -> context.children(tag).stream());
        Stream<Element> bare = element.first(tag).isEmpty()
                ? Stream.empty()
                : file.defaults.stream().flatMap(defaults -> defaults.children(tag).stream());
        return Stream.concat(sections, bare).flatMap(section -> section.children.stream());
    }

    // Here the original tests a mask only if both have the attribute, and against the text before expansion.
    private Stream<Element> ownAndFittingContexts() {
        return Stream.concat(
                Stream.of(element),
                file.templates.stream()
                        .filter(template -> Stream.of("name", "host").allMatch(key -> {
                            String mask = template.attributes.get(key);
                            String own = element.attributes.get(key);
                            return mask == null
                                    || own == null
                                    || Mask.fits(mask, file.isVersion2() ? attribute(element, key) : own);
                        })));
    }

    /** The elements that speak of the object at this path, in the order of their precedence. */
    public List<Element> elementsFor(List<Step> path) {
        List<Element> found = new ArrayList<>();
        descend(element, path, true, found);
        for (Element template : file.templates) {
            if (maskFits(template, "name", name) && maskFits(template, "host", host)) {
                descend(template, path, false, found);
            }
        }
        file.defaults.ifPresent(defaults -> {
            for (int outer = 0; outer < path.size(); outer++) {
                descend(defaults, path.subList(outer, path.size()), false, found);
            }
        });
        return found;
    }

    /** The values for the object at this path. A pool's nested values have keys such as {@code Block_1024/NumBuffers}. */
    public Map<String, Entry> entries(List<Step> path) {
        Map<String, Entry> entries = new LinkedHashMap<>();
        Step last = path.get(path.size() - 1);
        for (Element object : elementsFor(path)) {
            collect(object, "", last.tag().equals(Step.POOL), entries);
        }
        return entries;
    }

    private void collect(Element object, String prefix, boolean nested, Map<String, Entry> entries) {
        for (Element child : object.children) {
            String key = prefix + child.tag();
            if (STRUCTURE.contains(child.tag())) {
                continue;
            }
            boolean hasValue =
                    child.attributes.containsKey("value") || (child.attributes.isEmpty() && child.children.isEmpty());
            if (hasValue) {
                entries.computeIfAbsent(key, unused -> entry(key, child.value(), child));
            } else if (nested) {
                collect(child, key + "/", false, entries);
            }
        }
        object.attributes.forEach((attribute, text) -> {
            if (!attribute.equals("name") && !attribute.equals("class")) {
                entries.computeIfAbsent(prefix + attribute, key -> entry(key, text, object));
            }
        });
    }

    private void descend(Element from, List<Step> path, boolean own, List<Element> found) {
        if (path.isEmpty()) {
            found.add(from);
            return;
        }
        Step step = path.get(0);
        for (Element child : from.children) {
            // A 2009 Context names its objects exactly, and only the first element of a name counts.
            boolean exact = own && !file.isVersion2() && child.tag().equals(step.tag());
            if (fits(child, step, exact)) {
                descend(child, path.subList(1, path.size()), own, found);
                if (exact) {
                    return;
                }
            }
        }
    }

    private boolean fits(Element child, Step step, boolean exact) {
        if (!step.tags().contains(child.tag())) {
            // Today's DABC styles a rate in a tag that bears the rate's name.
            return step.tag().equals(Step.RATEMETER) && child.tag().equals(step.name());
        }
        String given = attribute(child, step.attribute());
        if (given.equals(step.name()) || given.equals(step.alias())) {
            return true;
        }
        return !exact && maskFits(child, step.attribute(), step.name());
    }

    private boolean maskFits(Element candidate, String attribute, String text) {
        return !candidate.attributes.containsKey(attribute) || Mask.fits(attribute(candidate, attribute), text);
    }

    private Entry entry(String key, String text, Element source) {
        return new Entry(key, Element.trim(variables.expand(text, source)), source);
    }
}
