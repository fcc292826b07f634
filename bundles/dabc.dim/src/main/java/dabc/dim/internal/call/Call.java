package dabc.dim.internal.call;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Values;
import dabc.core.control.State;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** A command and its reply as form-encoded text: {@code version=1&path=App&command=StartFile&C.FileName=run1}. */
public record Call(String path, String command, Values arguments) {
    /** Commands of the empty path that the face itself carries out. */
    public static final String SET = "SetParameter";

    public static final String SAVE = "SavedSetup";
    public static final String PING = "Ping";
    public static final Key<String> NAME = Key.ofText("Name", "", "The setting").required();
    public static final Key<String> VALUE = Key.ofText("Value", "", "Its value");

    public static final Key<String> STATE =
            Key.ofChoice("State", Stream.of(State.values()).map(State::name).toList(), "What Ping tells");
    public static final Key<String> PROBLEM = Key.ofText("Problem", "", "Why the last transition or run failed");

    /** The request for a report with the planned settings. */
    public static final String PLANNED = "planned";

    /** The request to INSPECT that asks for a digest instead of the report. */
    public static final String DIGEST = "digest";

    private static final String VERSION = "version=1";

    public String encode() {
        return VERSION + "&path=" + escape(path) + "&command=" + escape(command) + fieldsOf(arguments);
    }

    public static Call decode(String text) {
        Map<String, String> fields = split(text);
        return new Call(fields.getOrDefault("path", ""), fields.getOrDefault("command", ""), valuesOf(fields));
    }

    public static String success(Values results) {
        return VERSION + fieldsOf(results);
    }

    public static String failure(String reason) {
        return VERSION + "&error=" + escape(reason);
    }

    /** Throws the reason of a failure. */
    public static Values resultsOf(String reply) {
        Map<String, String> fields = split(reply);
        String reason = fields.get("error");
        if (reason != null) {
            throw new DabcException(reason);
        }
        return valuesOf(fields);
    }

    private static String fieldsOf(Values values) {
        StringJoiner text = new StringJoiner("&", "&", "").setEmptyValue("");
        values.asMap()
                .forEach((name, value) ->
                        text.add(letterOf(value) + "." + escape(name) + "=" + escape(value.toString())));
        return text.toString();
    }

    private static char letterOf(Object value) {
        if (value instanceof Integer) {
            return 'I';
        }
        if (value instanceof Long) {
            return 'X';
        }
        if (value instanceof Double) {
            return 'D';
        }
        return value instanceof Boolean ? 'B' : 'C';
    }

    private static Values valuesOf(Map<String, String> fields) {
        Map<String, Object> values = new LinkedHashMap<>();
        fields.forEach((name, text) -> {
            if (name.indexOf('.') == 1) {
                values.put(name.substring(2), typed(name, text));
            }
        });
        return Values.from(values);
    }

    private static Object typed(String name, String text) {
        try {
            return switch (name.charAt(0)) {
                case 'I' -> Integer.valueOf(text);
                case 'X' -> Long.valueOf(text);
                case 'D' -> Double.valueOf(text);
                case 'B' -> Key.ofBoolean(name, false, "").parse(text);
                default -> text;
            };
        } catch (NumberFormatException e) {
            throw new DabcException("the value of " + name + " is not a number of that type", e);
        }
    }

    private static Map<String, String> split(String text) {
        if (!text.equals(VERSION) && !text.startsWith(VERSION + "&")) {
            throw new DabcException("the message does not begin with " + VERSION);
        }
        Map<String, String> fields = new LinkedHashMap<>();
        try {
            for (String field : text.split("&", -1)) {
                String[] pair = field.split("=", 2);
                fields.put(unescape(pair[0]), pair.length == 2 ? unescape(pair[1]) : "");
            }
        } catch (IllegalArgumentException e) {
            throw new DabcException("the message has a % without two hexadecimal digits", e);
        }
        return fields;
    }

    private static String escape(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8);
    }

    private static String unescape(String text) {
        return URLDecoder.decode(text, StandardCharsets.UTF_8);
    }
}
