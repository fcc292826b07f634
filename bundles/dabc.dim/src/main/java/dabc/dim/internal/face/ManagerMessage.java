package dabc.dim.internal.face;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.dim.internal.call.Call;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What nodes of DABC 2009 send each other as {@code ManagerCommand}: {@code Command: name; key: value;}. */
record ManagerMessage(String command, Map<String, String> fields) {
    private static final Pattern FIELD = Pattern.compile("\\G\\s*+([^:;]++): *+(?:'([^']*+)'|([^;]*+));");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[;:#$]");

    static ManagerMessage parse(String data) {
        String text = data.strip();
        Map<String, String> fields = new TreeMap<>();
        Matcher field = FIELD.matcher(text);
        int end = 0;
        while (field.find()) {
            fields.put(field.group(1), field.group(2) != null ? field.group(2) : field.group(3));
            end = field.end();
        }
        String command = fields.remove("Command");
        if (command == null || end < text.length()) {
            throw new DabcException("the data is not of the form Command: name; key: value;");
        }
        return new ManagerMessage(command, fields);
    }

    boolean isReply() {
        return fields.containsKey("_result_");
    }

    /** The context that waits for the reply; empty if none does. */
    String sender() {
        return fields.getOrDefault("_sendcmd_", "");
    }

    Call toCall() {
        if (command.equals("StateTransition")) {
            return new Call("", fields.getOrDefault("Cmd", ""), Values.NONE);
        }
        Map<String, String> arguments = new TreeMap<>(fields);
        arguments.keySet().removeIf(key -> key.startsWith("_"));
        return new Call(fields.getOrDefault("_ItemName_", ""), command, Values.from(arguments));
    }

    String reply(Values results, boolean well) {
        Map<String, Object> all = new TreeMap<>(fields);
        all.remove("_sendcmd_");
        all.remove("_ItemName_");
        all.putAll(results.asMap());
        all.put("_result_", well);
        StringBuilder text = new StringBuilder("Command: " + command + ";");
        all.forEach((key, value) -> {
            // The form has no escape for its own quote.
            String word = value.toString().replace('\'', '"');
            text.append(' ').append(key).append(": ");
            text.append(NEEDS_QUOTES.matcher(word).find() ? "'" + word + "'" : word)
                    .append(';');
        });
        return text.toString();
    }
}
