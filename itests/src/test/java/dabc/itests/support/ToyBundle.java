package dabc.itests.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** The bundle of the toy format, deployed as a user would: in {@code $DABCUSERDIR/deploy}. */
public final class ToyBundle {
    private final Path folder;

    /** @param folder is both the user's folder and the working directory */
    public ToyBundle(Path folder) throws IOException {
        this.folder = folder;
        String jar = "dabc.toy-" + System.getProperty("dabc.version") + ".jar";
        Files.copy(
                Places.ROOT.resolve("itests/toy/target").resolve(jar),
                Files.createDirectory(folder.resolve("deploy")).resolve(jar));
    }

    /** Starts the distribution's {@code bin/dabc}. */
    public Program dabc(Object... arguments) {
        return Program.start(
                folder,
                Map.of("DABCUSERDIR", folder.toString()),
                Stream.concat(Stream.of(Places.HOME.resolve("bin/dabc")), Stream.of(arguments))
                        .toArray());
    }

    /** Writes a setup whose combiner builds so many events from the sources 1 and 2. */
    public Path combinerSetup(long events, String outputUrl) throws IOException {
        return Files.writeString(
                folder.resolve("combiner.xml"), """
                <dabc><Context name="Solo"><Run><halttime value="60"/></Run>
                  <Module name="Combiner" class="event::CombinerModule" Format="toy" NumInputs="2">
                    <InputPort name="Input0" url="toy://?source=1&amp;events=%1$d"/>
                    <InputPort name="Input1" url="toy://?source=2&amp;events=%1$d"/>
                    <OutputPort name="FileOutput" url="%2$s"/>
                  </Module>
                </Context></dabc>""".formatted(events, outputUrl.replace("&", "&amp;")));
    }
}
