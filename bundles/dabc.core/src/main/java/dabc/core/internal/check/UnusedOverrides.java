package dabc.core.internal.check;

import dabc.core.internal.setup.Element;
import dabc.core.internal.setup.SetupFile;
import dabc.core.internal.tree.Nearest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds each {@code name=value} of the command line that no context of the setup file would ever read. */
public final class UnusedOverrides {
    private UnusedOverrides() {}

    /** For a log: each with its place. */
    public static List<String> warnings(SetupFile file) {
        Findings findings = new Findings(file.root().file());
        report(file, findings);
        return findings.warningLines();
    }

    static void report(SetupFile file, Findings findings) {
        if (file.overriddenNames().isEmpty()) {
            return;
        }
        Optional<Element> variables = file.root().first("Variables");
        Set<String> used = usedNames(file, variables);
        for (String name : file.overriddenNames().stream()
                .filter(each -> !used.contains(each))
                .sorted()
                .toList()) {
            Optional<Element> declaration = variables.flatMap(all -> all.first(name));
            findings.warn(
                    declaration.or(() -> variables).orElse(file.root()),
                    "the override " + name + " has no effect: "
                            + (declaration.isPresent()
                                    ? "nothing uses ${" + name + "}"
                                    : "the setup has no such variable")
                            + Nearest.hint(name, used));
        }
    }

    private static Set<String> usedNames(SetupFile file, Optional<Element> variables) {
        Deque<Element> unread = new ArrayDeque<>(file.root().children());
        unread.removeIf(element -> element.tag().equals("Variables"));
        Set<String> used = new HashSet<>();
        while (!unread.isEmpty()) {
            Element element = unread.remove();
            unread.addAll(element.children());
            for (String name : namesIn(element)) {
                // The declaration of an overridden variable is not expanded.
                if (used.add(name) && !file.overriddenNames().contains(name)) {
                    variables.flatMap(all -> all.first(name)).ifPresent(unread::add);
                }
            }
        }
        return used;
    }

    private static List<String> namesIn(Element element) {
        List<String> names = new ArrayList<>();
        Stream.concat(Stream.of(element.value()), element.attributes().values().stream())
                .forEach(text -> {
                    int start = text.indexOf("${");
                    int end = text.indexOf('}', start);
                    while (start >= 0 && end >= 0) {
                        names.add(text.substring(start + 2, end));
                        start = text.indexOf("${", end);
                        end = text.indexOf('}', start);
                    }
                });
        return names;
    }
}
