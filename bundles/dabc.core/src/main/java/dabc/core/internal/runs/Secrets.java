package dabc.core.internal.runs;

import java.util.regex.Pattern;

/** Keeps passwords out of a record, which travels with the data. */
final class Secrets {
    private static final String HIDDEN = "***";
    private static final String WORDS = "(?:passw(?:or)?d|passphrase|pwd|secret|token|credential|apikey)";
    private static final Pattern NAME = Pattern.compile(WORDS, Pattern.CASE_INSENSITIVE);
    private static final Pattern IN_URL = Pattern.compile("(://[^/:@\\s]*:)[^/\\s]*@");
    private static final Pattern ASSIGNED =
            Pattern.compile("(" + WORDS + "\\w* ?= ?)[^&\\s]+", Pattern.CASE_INSENSITIVE);

    private Secrets() {}

    /** The value of the setting at this path, as it may be shown. */
    static Object shown(String path, Object value) {
        if (!value.equals("")
                && NAME.matcher(path.substring(path.lastIndexOf('/') + 1)).find()) {
            return HIDDEN;
        }
        return value instanceof String text ? shown(text) : value;
    }

    static String shown(String text) {
        return ASSIGNED.matcher(IN_URL.matcher(text).replaceAll("$1" + HIDDEN + "@"))
                .replaceAll("$1" + HIDDEN);
    }
}
