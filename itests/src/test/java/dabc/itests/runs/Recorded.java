package dabc.itests.runs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dabc.mbs.internal.cli.Figures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A generator that writes files, and what it leaves behind. */
public final class Recorded {
    public static final ObjectMapper JSON = new ObjectMapper();

    private Recorded() {}

    /** @param generator attributes of the module {@code G} */
    public static Path setup(Path folder, String generator, String url) throws IOException {
        return Files.writeString(folder.resolve("setup.xml"), """
                <dabc><Context name='Solo'><Run><halttime value='60'/></Run>
                <Module name='G' class='mbs::GeneratorModule' Go4Random='false' %s>
                <OutputPort name='Output' url='%s'/></Module></Context></dabc>""".formatted(generator, url.replace("&", "&amp;")));
    }

    public static JsonNode record(Path folder, int number) throws IOException {
        return JSON.readTree(
                folder.resolve("dabc-run-%04d.json".formatted(number)).toFile());
    }

    /** A counter of the generator's output. */
    public static long count(JsonNode run, String name) {
        return run.at("/nodes/0/counters").get("G/Output/" + name).asLong();
    }

    /** The files are whole, and have the first so many events without a gap. */
    public static void assertHold(Path files, long events) {
        assertThat(Figures.of(List.of(files.toString())).byName())
                .containsAllEntriesOf(Map.of("events", events, "first", 0L, "gaps", 0L));
    }
}
