package dabc.itests.platform;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Drives {@code dabc shell} through a pipe. */
final class Shells {
    static final Path EXAMPLES = Places.HOME.resolve("examples");

    private Shells() {}

    /** Types all lines, and ends the input. */
    static Program script(Path folder, String lines, Object... arguments) throws IOException {
        Program shell = Program.dabc(
                folder, Stream.concat(Stream.of("shell"), Stream.of(arguments)).toArray());
        shell.type(lines);
        shell.endInput();
        return shell;
    }

    static Path jarOf(Path home, String bundle) throws IOException {
        try (Stream<Path> jars = Files.list(home.resolve("deploy"))) {
            return jars.filter(jar -> jar.getFileName().toString().startsWith(bundle + "-"))
                    .findFirst()
                    .orElseThrow();
        }
    }
}
