package dabc.core.internal.setup;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Expands {@code ${name}}: overrides, then the file's variables, then built-ins, then the environment. */
final class Variables {
    private static final int LONGEST_VALUE = 1 << 16;
    private static final int LONGEST_CHAIN = 200;
    private static final int MOST_CHARACTERS_PER_FILE = 64 << 20;

    private final SetupFile file;
    private final Map<String, String> builtIns;
    private final Map<String, String> expansions = new ConcurrentHashMap<>();
    private final Map<String, String> known = new ConcurrentHashMap<>();

    Variables(SetupFile file, Map<String, String> builtIns) {
        this.file = file;
        this.builtIns = builtIns;
    }

    String expand(String text, Element where) {
        return expand(text, where, new ArrayList<>());
    }

    private String expand(String text, Element where, List<String> chain) {
        String result = text.contains("${") ? expansions.get(text) : text;
        if (result == null) {
            result = substitute(text, where, chain);
            // Each text counts once, however often it is asked for.
            if (file.expandedCharacters.addAndGet(result.length()) > MOST_CHARACTERS_PER_FILE) {
                throw where.problem("the variables of a setup may expand to at most 64 MiB in all");
            }
            expansions.put(text, result);
        }
        requireShort(result, where);
        return result;
    }

    private static void requireShort(CharSequence value, Element where) {
        if (value.length() > LONGEST_VALUE) {
            throw where.problem("a value may have at most " + LONGEST_VALUE + " characters once it is expanded");
        }
    }

    private String substitute(String text, Element where, List<String> chain) {
        StringBuilder result = new StringBuilder();
        int done = 0;
        for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", done)) {
            int end = text.indexOf('}', start);
            if (end < 0) {
                throw where.problem("\"${\" is not closed by \"}\"");
            }
            result.append(text, done, start).append(valueOf(text.substring(start + 2, end), where, chain));
            requireShort(result, where);
            done = end + 1;
        }
        return result.append(text, done, text.length()).toString();
    }

    private String valueOf(String name, Element where, List<String> chain) {
        String value = file.overrides.getOrDefault(name, known.get(name));
        if (value != null) {
            return value;
        }
        Element declaration = file.variables.get(name);
        if (declaration == null && !builtIns.containsKey(name) && !file.environment.containsKey(name)) {
            throw where.problem(
                    "unknown variable ${" + name + "}: it is neither in <Variables> nor in the environment");
        }
        value = declaration == null ? "" : expandDeclared(name, declaration, chain);
        // An empty value falls through to the next source.
        value = value.isEmpty() ? builtIns.getOrDefault(name, "") : value;
        value = value.isEmpty() ? file.environment.getOrDefault(name, "") : value;
        known.put(name, value);
        return value;
    }

    private String expandDeclared(String name, Element declaration, List<String> chain) {
        int seenAt = chain.indexOf(name);
        chain.add(name);
        if (seenAt >= 0) {
            throw declaration.problem("cyclic variable: " + String.join(" -> ", chain.subList(seenAt, chain.size())));
        }
        if (chain.size() > LONGEST_CHAIN) {
            throw declaration.problem("variables may refer to each other at most " + LONGEST_CHAIN + " deep");
        }
        String value = expand(declaration.value(), declaration, chain);
        chain.remove(chain.size() - 1);
        return value;
    }
}
