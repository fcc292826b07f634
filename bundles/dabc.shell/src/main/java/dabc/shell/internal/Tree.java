package dabc.shell.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws a node's objects, with how full their queues and pools are. */
final class Tree {
    private Tree() {}

    static List<String> lines(Target target) throws InterruptedException {
        Map<String, Target.Value> parameters = target.parameters();
        List<String> lines = new ArrayList<>(List.of(target.name() + "  " + target.stateLabel()));
        List<Target.Entry> objects = target.objects();
        Set<String> paths = objects.stream().map(Target.Entry::path).collect(Collectors.toSet());
        for (Target.Entry entry : objects) {
            String path = entry.path();
            if (!path.isEmpty()) {
                int slash = path.lastIndexOf('/');
                boolean nested = slash > 0 && paths.contains(path.substring(0, slash));
                String name = nested ? "    " + path.substring(slash + 1) : "  " + path;
                lines.add(String.format(
                                Locale.ROOT, "%-24s %-26s %s", name, entry.className(), fill(path + "/", parameters))
                        .stripTrailing());
            }
        }
        return lines;
    }

    private static String fill(String prefix, Map<String, Target.Value> parameters) {
        return Stream.of(
                        ratio(
                                "input queue",
                                parameters.get(prefix + "InputQueueFill"),
                                parameters.get(prefix + "InputQueueCapacity")),
                        ratio(
                                "output queue",
                                parameters.get(prefix + "OutputQueueFill"),
                                parameters.get(prefix + "OutputQueueCapacity")),
                        ratio(
                                "buffers in use",
                                parameters.get(prefix + "BuffersInUse"),
                                parameters.get(prefix + "Buffers")))
                .filter(text -> !text.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
    }

    private static String ratio(String label, Target.@Nullable Value part, Target.@Nullable Value whole) {
        if (part == null || whole == null) {
            return "";
        }
        String capacity = whole.reading().text();
        return capacity.equals("0")
                ? "not connected"
                : label + " " + part.reading().text() + "/" + capacity;
    }
}
