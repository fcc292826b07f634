package dabc.core;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The factor on every time after which a silent peer is given up. The environment variable {@code DABC_PATIENCE} sets
 * it for machines that are far slower than usual, such as emulated ones. Heartbeats keep their pace.
 */
public final class Patience {
    private static final String VARIABLE = "DABC_PATIENCE";

    private Patience() {}

    /** @throws DabcException if the variable is no whole number from 1 to 999 */
    public static int factor() {
        return parse(System.getenv(VARIABLE));
    }

    public static Duration ofSeconds(int usual) {
        return Duration.ofSeconds(usual).multipliedBy(factor());
    }

    static int parse(@Nullable String text) {
        if (text == null || text.isBlank()) {
            return 1;
        }
        if (!text.strip().matches("[1-9]\\d{0,2}")) {
            throw new DabcException(VARIABLE + " is \"" + text + "\", but must be a whole number from 1 to 999");
        }
        return Integer.parseInt(text.strip());
    }
}
