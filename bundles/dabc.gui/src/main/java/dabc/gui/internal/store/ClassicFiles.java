package dabc.gui.internal.store;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dabc.core.DabcException;
import dabc.gui.internal.board.Json;
import dabc.gui.internal.model.Xml;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Takes over what the 2009 GUI has saved. Its files are only read, so that it can go on using them. */
final class ClassicFiles {
    /** Its windows, and the panels that stand for them. */
    private static final Map<String, String> WINDOWS = Map.of(
            "Command", "commands",
            "Parameter", "parameters",
            "Logger", "log",
            "Meter", "rates",
            "State", "states",
            "Info", "infos",
            "Histogram", "histograms",
            "DabcController", "control");

    private static final List<String> MODES = List.of("arc", "bar", "trend", "stat");

    private final Function<String, Path> files;
    private final List<String> problems;
    private final ObjectNode layout = Json.MAPPER.createObjectNode().put("version", Layouts.VERSION);

    private ClassicFiles(Function<String, Path> files, List<String> problems) {
        this.files = files;
        this.problems = problems;
    }

    /** @param files by the variable that may name it */
    static ObjectNode read(Function<String, Path> files, List<String> problems) {
        ClassicFiles classic = new ClassicFiles(files, problems);
        classic.takeWindows(classic.elements(Layouts.LAYOUT));
        classic.elements(Layouts.RECORDS).forEach(classic::takeRecord);
        classic.elements(Layouts.FILTER).forEach(classic::takeFilter);
        classic.takeCommands(classic.elements(Layouts.COMMANDS));
        return classic.layout;
    }

    private List<Xml.Element> elements(String variable) {
        Path file = files.apply(variable);
        if (!Files.exists(file)) {
            return List.of();
        }
        try {
            return Xml.elements(TextFiles.read(file, Layouts.LONGEST_BYTES));
        } catch (DabcException e) {
            String reason = DabcException.describe(e);
            problems.add(reason.startsWith(file.toString()) ? reason : file + ": " + reason);
            return List.of();
        }
    }

    /** The open windows go on the overview, from top to bottom and left to right, below the flow and the alarms. */
    private void takeWindows(List<Xml.Element> elements) {
        List<Xml.Element> open = elements.stream()
                .filter(window -> WINDOWS.containsKey(window.name()) && isTrue(window, "show"))
                .sorted(Comparator.<Xml.Element>comparingDouble(window -> part(window, 1))
                        .thenComparingDouble(window -> part(window, 0)))
                .toList();
        if (!open.isEmpty()) {
            ArrayNode board = layout.putArray("board");
            board.addObject().put("id", "flow").put("width", "full");
            board.addObject().put("id", "alarms").put("width", "full");
            open.forEach(window ->
                    board.addObject().put("id", WINDOWS.get(window.name())).put("width", "half"));
        }
        elements.stream()
                .filter(window -> window.name().matches("Meter|Histogram") && number(window.get("columns")) >= 1)
                .forEach(window -> layout.withObjectProperty("panels")
                        .withObjectProperty(WINDOWS.get(window.name()))
                        .put("columns", (int) number(window.get("columns"))));
    }

    private void takeRecord(Xml.Element element) {
        if (element.get("name").isEmpty()) {
            return;
        }
        ObjectNode record = layout.withObjectProperty("records").putObject(element.get("name"));
        record.put("shown", isTrue(element, "visible"));
        if (element.name().matches("Meter|Histo")) {
            record.put("log", isTrue(element, "log")).put("color", element.get("color"));
        }
        if (element.name().equals("Meter")) {
            record.put("mode", MODES.get(Math.floorMod((int) number(element.get("mode")), MODES.size())))
                    .put("autoscale", isTrue(element, "auto"))
                    .put("lower", number(element.get("low")))
                    .put("upper", number(element.get("up")));
        }
    }

    private void takeFilter(Xml.Element element) {
        if (element.name().matches("Full|Node|Application|Name") && isTrue(element, "filter")) {
            String field = Map.of("Full", "name", "Name", "item").getOrDefault(element.name(), element.name());
            layout.withObjectProperty("filter").put(field.toLowerCase(Locale.ROOT), element.get("contains"));
        }
        if (element.name().equals("Records") && isTrue(element, "Only")) {
            ArrayNode types = layout.withObjectProperty("filter").putArray("types");
            Stream.of("Rates", "States", "Infos")
                    .filter(type -> isTrue(element, type))
                    .forEach(type ->
                            types.add(type.substring(0, type.length() - 1).toLowerCase(Locale.ROOT)));
        }
    }

    private void takeCommands(List<Xml.Element> elements) {
        String item = "";
        for (Xml.Element element : elements) {
            if (element.name().equals("command")) {
                // Of MBS, the command is the third field and its task the fourth.
                item = element.get("dim")
                        .replaceFirst("^[^/]*/[^/:]*/([^/]*)/(Mbs(?!Command$).*)", "$1.$2")
                        .replaceFirst(".*/", "");
            } else if (element.name().equals("argument") && !item.isEmpty()) {
                layout.withObjectProperty("commands")
                        .withObjectProperty(item)
                        .put(element.get("name"), element.get("value"));
            }
        }
    }

    private static boolean isTrue(Xml.Element element, String attribute) {
        return element.get(attribute).strip().equalsIgnoreCase("true");
    }

    private static double part(Xml.Element window, int index) {
        String[] shape = window.get("shape").split(",", -1);
        return index < shape.length ? number(shape[index]) : 0;
    }

    /** The 2009 GUI writes numbers in its user's locale. */
    private static double number(String text) {
        String plain = text.strip().replace(',', '.');
        return plain.matches("-?[0-9]{1,30}(\\.[0-9]*)?") ? Double.parseDouble(plain) : 0;
    }
}
