package dabc.dim.internal.wire;

import java.util.List;
import java.util.function.Predicate;

/** Browse patterns, in which only {@code *} is special. No backtracking, so no pattern can hold up the loop. */
public final class Glob implements Predicate<String> {
    private final List<String> parts;

    public Glob(String pattern) {
        parts = List.of(pattern.replaceAll("\\*+", "*").split("\\*", -1));
    }

    @Override
    public boolean test(String name) {
        String first = parts.get(0);
        if (parts.size() == 1 || !name.startsWith(first)) {
            return name.equals(first);
        }
        int from = first.length();
        for (String part : parts.subList(1, parts.size() - 1)) {
            int at = name.indexOf(part, from);
            if (at < 0) {
                return false;
            }
            from = at + part.length();
        }
        String last = parts.get(parts.size() - 1);
        return name.length() - from >= last.length() && name.endsWith(last);
    }
}
