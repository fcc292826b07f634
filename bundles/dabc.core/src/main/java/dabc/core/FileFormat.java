package dabc.core;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads a kind of {@link DataFile} back. It is a service whose {@link DabcName} is {@link #PREFIX} and the format. */
public interface FileFormat {
    String PREFIX = "runs verify:";

    /** The name of the service that is asked where a format has none of its own. */
    String ANY = PREFIX + "*";

    /** The figures of {@link DataFile#update}. Without events all are 0. */
    record Contents(long events, long bytes, long first, long last, long gaps, int crc) {}

    /**
     * The figures of the file's first so many events, or of all that are whole.
     *
     * @param faults told what is wrong with the file
     */
    Contents read(Path file, long mostEvents, Consumer<String> faults) throws IOException;
}
