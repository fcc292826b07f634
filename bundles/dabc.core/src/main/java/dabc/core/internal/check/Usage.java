package dabc.core.internal.check;

import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.Section;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.node.RunKeys;
import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.Step;
import dabc.core.internal.tree.TreeItem;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which elements of a setup file speak of something that exists, and which keys were asked for in each. */
final class Usage {
    private final Map<Element, Set<String>> asked = new HashMap<>();
    private final Map<String, Set<String>> namesByTag = new HashMap<>();
    private final Set<String> runKeys = new HashSet<>(Set.of("lib"));
    private final Set<Element> excused = new HashSet<>();
    private final Set<Element> overIdlePort = new HashSet<>();
    private final Set<Element> sources = new HashSet<>();

    Usage() {
        Stream.of(RunKeys.AT_START, RunKeys.ON_USE, LauncherKeys.ALL)
                .flatMap(List::stream)
                .forEach(key -> runKeys.addAll(key.spellings()));
    }

    void record(Configuration configuration, List<TreeItem> items) {
        SetupContext context = configuration.context();
        noteContext(context);
        runKeys.addAll(configuration.run().section().asked().keySet());
        Set<Section> made = items.stream().map(item -> item.scope().section()).collect(Collectors.toSet());
        Set<String> fed = items.stream().map(Item::feeds).collect(Collectors.toSet());
        List<Section> idlePorts = items.stream()
                .filter(item -> item.feeds().isEmpty() && !fed.contains(item.path()))
                .filter(item ->
                        item.kind() == Item.Kind.PORT && item.className().isEmpty())
                .map(item -> item.scope().section())
                .toList();
        List<Section> sections = configuration.sections();
        for (Section section : sections) {
            Step last = section.path().get(section.path().size() - 1);
            last.tags()
                    .forEach(tag -> namesByTag
                            .computeIfAbsent(tag, unused -> new HashSet<>())
                            .add(last.name()));
            List<Element> elements = context.elementsFor(section.path());
            if (elements.isEmpty()) {
                continue;
            }
            Set<String> keys = keysFor(section, sections);
            elements.forEach(element ->
                    asked.computeIfAbsent(element, unused -> new HashSet<>()).addAll(keys));
            if (idlePorts.stream().anyMatch(port -> givesTo(section, port))) {
                overIdlePort.addAll(elements);
            }
            // One that is switched off with auto="false".
            if (List.of("Module", "Device").contains(last.tag()) && !made.contains(section)) {
                excused.addAll(elements);
            }
        }
    }

    /** Its own keys, and those that the objects below it would inherit. */
    private static Set<String> keysFor(Section section, List<Section> all) {
        Set<String> keys = new HashSet<>(section.asked().keySet());
        all.stream()
                .filter(other -> givesTo(section, other))
                .forEach(other -> other.asked().forEach((spelling, key) -> {
                    if (!key.isLocal()) {
                        keys.add(spelling);
                    }
                }));
        return keys;
    }

    private static boolean givesTo(Section owner, Section other) {
        if (owner.path().size() == 1 && owner.path().get(0).tag().equals(Step.APPLICATION)) {
            return List.of(Step.APPLICATION, "Module", "Device")
                    .contains(other.path().get(0).tag());
        }
        return other.path().size() >= owner.path().size()
                && other.path().subList(0, owner.path().size()).equals(owner.path());
    }

    // Run keys are matched to a context by a rule of their own, so a block of defaults may serve through them alone.
    private void noteContext(SetupContext context) {
        sources.addAll(context.elementsFor(List.of()));
        Stream.of(context.section("Run").values(), context.section("User").values(), context.libraries())
                .flatMap(Collection::stream)
                .forEach(entry -> sources.add(entry.source()));
    }

    /** What this context would make is not known, so nothing that may speak of it is held against the file. */
    void excuse(SetupContext context) {
        excused.add(context.element());
        context.file()
                .root()
                .first("Defaults")
                .ifPresent(defaults -> defaults.children().stream()
                        .filter(child -> !child.tag().equals("Context"))
                        .forEach(excused::add));
        try {
            excused.addAll(context.elementsFor(List.of()));
            noteContext(context);
        } catch (DabcException e) {
            // A variable is at fault, and has been reported; now no mask can be judged.
            excused.add(context.file().root());
        }
    }

    /** Leaves out this context's own element, but not the defaults that it shares. */
    void ignore(SetupContext context) {
        excused.add(context.element());
    }

    boolean isExcused(Element element) {
        return excused.contains(element);
    }

    /** Whether it, or anything in it, has served a context. */
    boolean hasServed(Element element) {
        return sources.contains(element) || element.children().stream().anyMatch(this::hasServed);
    }

    /** Empty if the element speaks of nothing that exists. */
    Optional<Set<String>> keysAskedOf(Element element) {
        return Optional.ofNullable(asked.get(element));
    }

    /** Whether it gives values to a port without a transport, which a command or another setting may yet put there. */
    boolean isOverIdlePort(Element element) {
        return overIdlePort.contains(element);
    }

    Set<String> runKeys() {
        return runKeys;
    }

    Set<String> namesOf(String tag) {
        return namesByTag.getOrDefault(tag, Set.of());
    }
}
