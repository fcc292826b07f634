package dabc.core.internal.check;

import dabc.core.internal.setup.Element;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a check has found in one file. What several contexts share through the defaults is told once. Any thread. */
public final class Findings {
    public record Finding(int line, boolean isError, String text) {}

    private final String file;
    private final Pattern place;
    private final Set<Finding> all = new LinkedHashSet<>();

    Findings(String file) {
        this.file = file;
        place = Pattern.compile(Pattern.quote(file) + ":(\\d{1,9}): ");
    }

    /** @param where is used unless the message names a place itself */
    void error(Element where, String message) {
        add(where, true, message);
    }

    void warn(Element where, String message) {
        add(where, false, message);
    }

    private synchronized void add(Element where, boolean isError, String message) {
        Matcher own = place.matcher(message);
        boolean located = own.lookingAt();
        all.add(new Finding(
                located ? Integer.parseInt(own.group(1)) : where.line(),
                isError,
                located ? message.substring(own.end()) : message));
    }

    /** The warnings as a node logs them. */
    List<String> warningLines() {
        return byLine().stream()
                .filter(finding -> !finding.isError())
                .map(finding -> file + ":" + finding.line() + ": " + finding.text())
                .toList();
    }

    public synchronized List<Finding> byLine() {
        return all.stream().sorted(Comparator.comparingInt(Finding::line)).toList();
    }
}
