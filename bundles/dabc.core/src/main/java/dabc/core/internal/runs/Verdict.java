package dabc.core.internal.runs;

import dabc.core.DabcException;
import java.util.Locale;
import java.util.stream.Stream;

enum Verdict {
    RUNNING,
    /** It was halted in order, and nothing is known to be missing. */
    COMPLETE,
    /** It was halted in order, but data is or may be missing. */
    INCOMPLETE,
    /** An error ended it, or its process died. */
    ABORTED;

    static Verdict parse(String word) {
        return Stream.of(values())
                .filter(verdict -> verdict.toString().equals(word))
                .findFirst()
                .orElseThrow(() -> new DabcException("\"" + word + "\" is not a verdict"));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
