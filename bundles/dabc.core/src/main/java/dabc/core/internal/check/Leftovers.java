package dabc.core.internal.check;

import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import dabc.core.internal.setup.Step;
import dabc.core.internal.tree.Nearest;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Goes through a setup file, and warns of all in it that has no effect. */
final class Leftovers {
    private static final List<String> TOP = List.of("Context", "Variables", "Defaults");
    private static final List<String> OBJECTS = List.of(
            "Application",
            "Module",
            "Device",
            "MemoryPool",
            "Port",
            "InputPort",
            "OutputPort",
            "PoolHandle",
            "Ratemeter");
    private static final List<String> IN_CONTEXT =
            List.of("Run", "User", "Connection", "Application", "Module", "Device", "MemoryPool");

    private final Usage usage;
    private final Findings findings;
    private final TransportKeys transportKeys;

    Leftovers(Usage usage, Findings findings, TransportKeys transportKeys) {
        this.usage = usage;
        this.findings = findings;
        this.transportKeys = transportKeys;
    }

    void report(SetupFile file) {
        Element root = file.root();
        boolean excused = usage.isExcused(root);
        Set<Element> nodes = file.contexts().stream().map(SetupContext::element).collect(Collectors.toSet());
        for (Element child : root.children()) {
            if (child.tag().equals("Context")) {
                context(child, !nodes.contains(child), excused);
            } else if (!TOP.contains(child.tag())) {
                unknownElement(child, TOP);
            } else if (isFirstOfItsTag(root, child)) {
                if (child.tag().equals("Defaults")) {
                    defaults(child, excused);
                } else {
                    child.children().forEach(variable -> isFirstOfItsTag(child, variable));
                }
            }
        }
    }

    private void defaults(Element defaults, boolean excused) {
        for (Element child : defaults.children()) {
            if (child.tag().equals("Context")) {
                context(child, true, excused);
            } else if (OBJECTS.contains(child.tag())) {
                object(child, true, excused);
            } else {
                member(child, true, excused);
            }
        }
    }

    private void context(Element context, boolean isDefault, boolean excused) {
        attributes(context, List.of("name", "host", "port"));
        if (isDefault && !excused && !usage.hasServed(context)) {
            findings.warn(context, "the defaults in " + opening(context) + " match no context");
        } else {
            context.children().forEach(child -> member(child, isDefault, excused || usage.isExcused(context)));
        }
    }

    private void member(Element element, boolean isDefault, boolean excused) {
        switch (element.tag()) {
            case "Run" ->
                element.children().stream()
                        .filter(key -> key.tag().equals("lib") || isFirstOfItsTag(element, key))
                        .forEach(key -> key(key, key.tag(), usage.runKeys()));
            // Its keys are free, for run functions to read.
            case "User" -> element.children().forEach(key -> isFirstOfItsTag(element, key));
            case "Connection" -> {
                attributes(element, List.of("output", "input"));
                if (isDefault) {
                    findings.warn(element, "a <Connection> has no effect among the defaults");
                }
            }
            default -> {
                if (IN_CONTEXT.contains(element.tag())) {
                    object(element, isDefault, excused);
                } else {
                    unknownElement(element, IN_CONTEXT);
                }
            }
        }
    }

    private void object(Element object, boolean isDefault, boolean excused) {
        if (excused || usage.isExcused(object)) {
            return;
        }
        Optional<Set<String>> asked = usage.keysAskedOf(object);
        if (asked.isEmpty()) {
            String name =
                    object.attributes().getOrDefault("name", object.attributes().getOrDefault("class", ""));
            findings.warn(
                    object,
                    (isDefault ? "the default " : "") + opening(object) + " matches nothing"
                            + Nearest.hint(name, usage.namesOf(object.tag())));
            return;
        }
        Set<String> known = new HashSet<>(asked.get());
        if (usage.isOverIdlePort(object)) {
            Stream.concat(
                            object.attributes().keySet().stream(),
                            object.children().stream()
                                    .filter(child -> usage.keysAskedOf(child).isEmpty())
                                    .map(Element::tag))
                    .filter(key -> !known.contains(key) && !OBJECTS.contains(key))
                    .filter(key -> !key.equals("name") && !key.equals("class"))
                    .toList()
                    .forEach(transportKeys::lookFor);
            known.addAll(transportKeys.found());
        }
        keys(object, "", known, isDefault);
    }

    private void keys(Element owner, String prefix, Set<String> known, boolean isDefault) {
        owner.attributes().keySet().stream()
                .filter(attribute -> !attribute.equals("name") && !attribute.equals("class"))
                .forEach(attribute -> key(owner, prefix + attribute, known));
        for (Element child : owner.children()) {
            boolean hasValue = child.attributes().containsKey("value")
                    || (child.attributes().isEmpty() && child.children().isEmpty());
            if (OBJECTS.contains(child.tag()) || usage.keysAskedOf(child).isPresent()) {
                object(child, isDefault, false);
            } else if (hasValue) {
                if (isFirstOfItsTag(owner, child)) {
                    key(child, prefix + child.tag(), known);
                }
            } else if (owner.tag().equals(Step.POOL)) {
                keys(child, child.tag() + "/", known, isDefault);
            } else if (known.contains(child.tag())) {
                findings.warn(child, "<" + child.tag() + "> has no effect: it lacks value=\"...\"");
            } else {
                unknownElement(
                        child, Stream.concat(OBJECTS.stream(), known.stream()).toList());
            }
        }
    }

    private void key(Element where, String key, Set<String> known) {
        if (!known.contains(key)) {
            findings.warn(where, "unknown key " + key + ": nothing reads it here" + Nearest.hint(key, known));
        }
    }

    private void attributes(Element element, List<String> known) {
        element.attributes().keySet().stream()
                .filter(attribute -> !known.contains(attribute))
                .forEach(attribute -> findings.warn(
                        element,
                        "unknown attribute " + attribute + " of <" + element.tag() + ">"
                                + Nearest.hint(attribute, known)));
    }

    private void unknownElement(Element element, List<String> known) {
        findings.warn(element, "<" + element.tag() + "> has no meaning here" + Nearest.hint(element.tag(), known));
    }

    /** Warns if it is not. */
    private boolean isFirstOfItsTag(Element owner, Element child) {
        Element first = owner.first(child.tag()).orElseThrow();
        if (!first.equals(child)) {
            findings.warn(
                    child, "a second <" + child.tag() + "> has no effect; the one in line " + first.line() + " counts");
        }
        return first.equals(child);
    }

    private static String opening(Element element) {
        return Stream.of("name", "host", "class")
                .filter(element.attributes()::containsKey)
                .map(attribute -> " " + attribute + "=\"" + element.attributes().get(attribute) + "\"")
                .collect(Collectors.joining("", "<" + element.tag(), ">"));
    }
}
