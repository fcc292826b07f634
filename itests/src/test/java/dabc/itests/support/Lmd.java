package dabc.itests.support;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Asks {@code dabc lmd info}. */
public final class Lmd {
    private Lmd() {}

    /** The figures by name: events, subevents, payload, bytes, first, last, gaps and crc. */
    public static Map<String, String> info(Path directory, Object... arguments) throws InterruptedException {
        Object[] command =
                Stream.concat(Stream.of("lmd", "info"), Stream.of(arguments)).toArray();
        return Program.dabc(directory, command)
                .expectExit(0)
                .out()
                .lines()
                .map(line -> line.split(" +"))
                .collect(Collectors.toMap(words -> words[0], words -> words[1]));
    }
}
