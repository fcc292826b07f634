package dabc.core.internal.describe;

import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Reading;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts descriptions into words, for a terminal and for the parameter reference. */
public final class ClassText {
    private record Table(String title, List<String> columns, List<List<String>> rows) {}

    private ClassText() {}

    public static String plain(List<Description> descriptions) {
        StringBuilder text = new StringBuilder();
        for (Description description : descriptions) {
            text.append(description.name())
                    .append(" (")
                    .append(description.kind())
                    .append(")\n");
            if (!description.ports().isEmpty()) {
                text.append("Ports: ")
                        .append(String.join(", ", description.ports()))
                        .append('\n');
            }
            for (Table table : tables(description)) {
                text.append(table.title()).append("s:\n");
                for (List<String> row : table.rows()) {
                    String facts = IntStream.range(1, row.size() - 1)
                            .filter(i -> !row.get(i).isEmpty())
                            .mapToObj(i -> table.columns().get(i - 1).toLowerCase(Locale.ROOT) + ": " + row.get(i))
                            .collect(Collectors.joining("; "));
                    text.append("  ").append(row.get(0)).append(facts.isEmpty() ? "" : "  [" + facts + "]");
                    text.append("\n      ").append(row.get(row.size() - 1)).append('\n');
                }
            }
        }
        return text.toString();
    }

    public static String markdown(List<Description> descriptions) {
        StringBuilder text = new StringBuilder();
        for (Description description : descriptions) {
            text.append("\n## ")
                    .append(description.name())
                    .append(" (")
                    .append(description.kind())
                    .append(")\n");
            if (!description.ports().isEmpty()) {
                text.append("\nPorts: ")
                        .append(String.join(", ", description.ports()))
                        .append(".\n");
            }
            for (Table table : tables(description)) {
                text.append("\n| ").append(table.title()).append(" | ").append(String.join(" | ", table.columns()));
                text.append(" | Meaning |\n")
                        .append("|---".repeat(table.columns().size() + 2))
                        .append("|\n");
                for (List<String> row : table.rows()) {
                    text.append("| `").append(row.get(0)).append("` | ");
                    text.append(row.stream()
                            .skip(1)
                            .map(cell -> cell.replaceAll("[|*<\\\\]", "\\\\$0"))
                            .collect(Collectors.joining(" | ", "", " |\n")));
                }
            }
        }
        return text.toString();
    }

    private static List<Table> tables(Description description) {
        return Stream.of(
                        new Table(
                                "Setting",
                                List.of("Takes", "Default", "Unit"),
                                description.settings().stream()
                                        .map(ClassText::row)
                                        .toList()),
                        new Table(
                                "Parameter",
                                List.of("Kind", "Unit"),
                                description.parameters().stream()
                                        .map(ClassText::row)
                                        .toList()),
                        new Table(
                                "Command",
                                List.of("Arguments"),
                                description.commands().stream()
                                        .map(ClassText::row)
                                        .toList()))
                .filter(table -> !table.rows().isEmpty())
                .toList();
    }

    private static List<String> row(Key<?> key) {
        List<String> aliases = key.spellings().subList(1, key.spellings().size());
        Object value = key.defaultValue();
        return List.of(
                key.name(),
                takes(key) + (key.isLive() ? ", live" : ""),
                key.isRequired() ? "(required)" : value instanceof Double number ? plain(number) : value.toString(),
                key.unitName(),
                key.meaning() + (aliases.isEmpty() ? "" : " (also " + String.join(", ", aliases) + ")"));
    }

    private static String takes(Key<?> key) {
        if (key.type() == String.class) {
            return key.choices().isEmpty() ? "text" : String.join(", ", key.choices());
        }
        if (key.type() == Boolean.class) {
            return "true, false";
        }
        boolean hasLowest = Double.isFinite(key.minimum()) && key.minimum() != Integer.MIN_VALUE;
        boolean hasHighest = Double.isFinite(key.maximum()) && key.maximum() != Integer.MAX_VALUE;
        return (key.type() == Double.class ? "number" : "whole number")
                + (hasLowest ? " from " + plain(key.minimum()) : "")
                + (hasHighest ? " to " + plain(key.maximum()) : "");
    }

    private static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }

    private static List<String> row(Parameter parameter) {
        Reading reading = parameter.read();
        String unit = reading instanceof Reading.OfValue value
                ? value.unit()
                : reading instanceof Reading.OfRate rate ? rate.style().unit() : "";
        String kind = parameter instanceof Counter
                ? "counter"
                : reading.getClass().getSimpleName().substring("Of".length());
        return List.of(parameter.name(), kind.toLowerCase(Locale.ROOT), unit, parameter.meaning());
    }

    private static List<String> row(Command command) {
        return List.of(
                command.name(),
                command.arguments().stream().map(Key::name).collect(Collectors.joining(", ")),
                command.meaning());
    }
}
