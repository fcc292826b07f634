package dabc.gui.internal.model;

import dabc.core.DabcException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A command, and the form that its descriptor asks for.
 *
 * @param arguments null if it has no descriptor; it then takes one free text
 */
public record CommandView(
        String name,
        String node,
        String application,
        String item,
        @Nullable List<Argument> arguments) {
    /** @param type C for text, I for an integer, F for a real, B for a check box */
    public record Argument(String name, String type, String value, boolean required) {}

    /** The commands of every DABC node that take nothing. */
    private static final Pattern BARE = Pattern.compile("Do(Configure|Enable|Start|Stop|Halt|Error)|Shutdown");

    /** @param descriptor empty if there is none */
    static CommandView of(Name name, String descriptor, boolean isOurs) {
        List<Argument> arguments = BARE.matcher(name.item()).matches() ? List.of() : argumentsOf(descriptor);
        // Our nodes give the 2009 GUI an unused argument where there is none.
        if (isOurs && List.of(new Argument("Comment", "C", "", false)).equals(arguments)) {
            arguments = List.of();
        }
        return new CommandView(name.full(), name.node(), name.application(), name.item(), arguments);
    }

    private static @Nullable List<Argument> argumentsOf(String descriptor) {
        try {
            return Xml.elements(descriptor).stream()
                    .filter(element -> element.name().equals("argument")
                            && !element.get("name").isEmpty())
                    .map(element -> new Argument(
                            element.get("name"),
                            element.get("type").toUpperCase(Locale.ROOT).matches("[IFB]")
                                    ? element.get("type").toUpperCase(Locale.ROOT)
                                    : "C",
                            element.get("value"),
                            element.get("required").matches("(?i)r.*|true")))
                    .toList();
        } catch (DabcException noDescriptor) {
            return null;
        }
    }

    /**
     * The arguments as text, for a server that is not ours.
     *
     * @param quoteAll whether numbers are quoted too, as a node of DABC 2009 needs them
     */
    String fields(Map<String, String> given, boolean quoteAll) {
        Map<String, String> left = new LinkedHashMap<>(given);
        StringBuilder text = new StringBuilder();
        for (Argument argument : arguments == null ? List.<Argument>of() : arguments) {
            String value = Objects.requireNonNullElse(left.remove(argument.name()), "");
            if (value.isEmpty() && argument.required()) {
                throw new DabcException(item + " needs the argument " + argument.name());
            }
            if (!value.isEmpty()) {
                text.append(field(argument, value, quoteAll));
            }
        }
        if (arguments == null) {
            text.append(Objects.requireNonNullElse(left.remove(Commander.FREE_TEXT), ""));
        }
        if (!left.isEmpty()) {
            throw new DabcException(
                    item + " has no argument " + left.keySet().iterator().next());
        }
        return text.toString();
    }

    private static String field(Argument argument, String value, boolean quoteAll) {
        // DIM's form has no escapes, so a quote in a value would begin another argument.
        String allowed =
                switch (argument.type()) {
                    case "I" -> "[-+]?[0-9]+|0[xX]\\p{XDigit}+";
                    case "F" -> "[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?";
                    case "B" -> "true|false";
                    default -> "[^\"\\p{Cc}]*";
                };
        if (!value.matches(allowed)) {
            throw new DabcException(argument.name() + " must be "
                    + Map.of("I", "a whole number", "F", "a number", "B", "true or false")
                            .getOrDefault(argument.type(), "a text without quotes or line breaks"));
        }
        if (quoteAll || argument.type().equals("C")) {
            return argument.name() + "=\"" + value + "\" ";
        }
        if (argument.type().equals("B")) {
            return value.equals("true") ? argument.name() + " " : "";
        }
        return argument.name() + "=" + value + " ";
    }
}
