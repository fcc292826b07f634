package dabc.gui.internal.panel;

import dabc.dim.node.Token;
import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * What all panels work with.
 *
 * @param patience how long one step may take
 * @param secrets what must not get into the log
 */
record Surroundings(
        Experiment experiment,
        Token token,
        Map<String, String> environment,
        Path workingDirectory,
        Path installation,
        Duration patience,
        List<String> secrets,
        BiConsumer<Level, String> sink) {
    /** Hiding a shorter password would blank out parts of ordinary words, and so give it away. */
    private static final int SHORTEST_HIDDEN = 4;

    /** Scripts echo their arguments, and {@code ps} or {@code env} show those of others. */
    static List<String> secretsOf(Token token, Map<String, String> environment) {
        List<String> secrets = new ArrayList<>(List.of(token.sign("")));
        environment.forEach((name, value) -> {
            if (name.matches("DABC_.*PASSWORD") && value.length() >= SHORTEST_HIDDEN) {
                secrets.add(value);
            }
        });
        return secrets;
    }

    String variable(String name, String otherwise) {
        String value = environment.getOrDefault(name, "").strip();
        return value.isEmpty() ? otherwise : value;
    }

    void log(Level level, String text) {
        sink.accept(level, withoutSecrets(text));
    }

    String withoutSecrets(String text) {
        String clean = text;
        for (String secret : secrets) {
            clean = clean.replace(secret, "***");
        }
        return clean;
    }
}
