package dabc.itests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The distribution's cluster example, and the check of what it wrote. */
final class Example {
    static final Path DABC = Places.HOME.resolve("bin/dabc");
    static final List<String> CONTEXTS =
            List.of("Controller", "Reader1", "Reader2", "Builder1", "Builder2", "Builder3");

    private Example() {}

    /** A copy that logs more, with these further keys for every context. A sender keeps only 16 packets. */
    static Path copyTo(Path file, String runKeys) throws IOException {
        String text = Files.readString(Places.HOME.resolve("examples/bnet.xml"))
                .replace(
                        "<lib ",
                        runKeys
                                + "<debuglevel value=\"1\"/><transitiontimeout value=\"120\"/><halttime value=\"60\"/><lib ")
                .replace("<FileBase ", "<StartTimeout value=\"100\"/><FileBase ")
                .replace("<IsSender ", "<TransportPoolSize value=\"262144\"/><IsSender ");
        return Files.writeString(file, text);
    }

    /** Merges the builders' files, and gives the figures of the result, which must have each number from 1 once. */
    static Map<String, String> merge(Path folder) throws InterruptedException {
        System.out.print(Program.dabc(folder, "lmd", "merge", "-o", "all.lmd", "run_*.lmd")
                .expectExit(0)
                .output());
        Map<String, String> figures = Lmd.info(folder, "all.lmd");
        assertThat(figures)
                .containsEntry("first", "1")
                .containsEntry("gaps", "0")
                .containsEntry("last", figures.get("events"));
        return figures;
    }

    static void assertWhole(Path folder, int events) throws InterruptedException {
        assertThat(merge(folder))
                .containsEntry("events", Integer.toString(events))
                .containsEntry("subevents", Integer.toString(4 * events));
    }
}
