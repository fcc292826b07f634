package dabc.benchmarks.speed;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** What the command line says to all workloads. */
final class Options {
    @Option(names = "--rounds", paramLabel = "N", description = "How often each contender runs; 3 by default.")
    int rounds = 3;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long each is measured; 2 by default. Files grow with it.")
    double seconds = 2;

    @Option(names = "--warm-up", paramLabel = "S", description = "How long our node runs before that; 3 by default.")
    double warmUp = 3;

    @Option(names = "--jvm", paramLabel = "OPTION", description = "An option for the JVM of our node; may be repeated.")
    List<String> jvm = new ArrayList<>();

    @Option(names = "--no-peers", description = "Leave out DABC 2009 and 2.11.")
    boolean noPeers;

    /** Whether these variables name the reference programs, and they are wanted. */
    boolean has(String... variables) {
        return !noPeers
                && List.of(variables).stream()
                        .noneMatch(
                                name -> System.getenv().getOrDefault(name, "").isEmpty());
    }
}
