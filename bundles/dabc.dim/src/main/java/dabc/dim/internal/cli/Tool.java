package dabc.dim.internal.cli;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.control.Subcommand;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimValue;
import dabc.dim.internal.face.Settings;
import dabc.dim.node.Records;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Option;

/** What the commands of {@code dabc dim} share. */
abstract class Tool implements Subcommand {
    private static final Key<Double> TIMEOUT = Key.ofDouble("--timeout", 40, "").range(0.001, 1e6);

    @Option(names = "--dim", paramLabel = "HOST[:PORT]", description = "The name server; by default DIM_DNS_NODE.")
    private String dim = "";

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long an answer may take; 40 by default.")
    private String timeout = "";

    abstract void run(DimClient client) throws ExecutionException, InterruptedException;

    @Override
    public final Integer call() throws IOException, ExecutionException, InterruptedException {
        try (DimClient client = DimClient.open(Settings.forClient(dim).withLog((level, text) -> {}))) {
            run(client);
        } catch (IllegalArgumentException e) {
            throw new DabcException(String.valueOf(e.getMessage()), e);
        }
        return 0;
    }

    final Duration timeout() {
        return Duration.ofMillis(Math.round(TIMEOUT.parse(timeout) * 1000));
    }

    /** The services that fit a pattern; a plain name is taken as it is. */
    final List<String> services(DimClient client, String pattern) throws ExecutionException, InterruptedException {
        if (!pattern.contains("*")) {
            return List.of(pattern);
        }
        List<String> names = client.browse(pattern, timeout()).get().stream()
                .filter(entry -> entry.kind() == DimEntry.Kind.SERVICE)
                .map(DimEntry::name)
                .toList();
        if (names.isEmpty()) {
            throw new DabcException("no service fits " + pattern + "; dabc dim list shows the names");
        }
        return names;
    }

    static String textOf(DimValue value) {
        return printable(Records.decode(value).text());
    }

    /** Text from a peer must not be able to steer the terminal. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}&&[^\\n\\t]]", "?");
    }
}
