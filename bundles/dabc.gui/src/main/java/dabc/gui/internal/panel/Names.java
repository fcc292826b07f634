package dabc.gui.internal.panel;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Lists of nodes in messages, which must stay readable with a hundred. */
final class Names {
    private static final int MOST = 5;

    private Names() {}

    static String list(Collection<?> items) {
        return items.stream().limit(MOST).map(Object::toString).collect(Collectors.joining(", "))
                + (items.size() > MOST ? " and " + (items.size() - MOST) + " more" : "");
    }

    /** "A is lost" or "A, B are lost"; empty for none. */
    static String are(Collection<?> items, String what) {
        return items.isEmpty() ? "" : list(items) + (items.size() == 1 ? " is " : " are ") + what;
    }

    static List<String> without(List<String> all, List<String> some) {
        List<String> rest = new ArrayList<>(all);
        rest.removeAll(some);
        return rest;
    }
}
