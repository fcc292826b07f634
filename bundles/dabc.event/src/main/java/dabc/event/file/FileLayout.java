package dabc.event.file;

import dabc.core.DabcException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** How a format's events lie in a file. It does no I/O, and any thread may use it. */
public interface FileLayout {
    /** How much of a file {@link #recognizes} is shown. */
    int BEGINNING_BYTES = 64;

    /** In lower case, as in {@code lmd}. It is the suffix of the files, and their {@code format} in a run's record. */
    String name();

    /**
     * Whether a file that begins like this is one of this format.
     *
     * @param beginning little-endian, from index 0: {@link #BEGINNING_BYTES}, or all of a shorter file
     */
    boolean recognizes(ByteBuffer beginning);

    /**
     * For one file, from its first byte.
     *
     * @param blockBytes how long a block of several events may be, where the file has no buffers of its own
     */
    EventDecoder newDecoder(int blockBytes);

    /** For one new file. */
    FileEncoder newEncoder();

    /** For a file that the decoder has read to its end: why it does not look closed, as in "it was never closed". */
    default Optional<String> closingFault(ScannedFile file) {
        return Optional.empty();
    }

    /**
     * Plans what turns the file of a crashed run into a closed one with all its whole events. For a sound file it plans
     * nothing. By default it cuts off what cannot be decoded, which is enough where closing a file adds nothing to it.
     *
     * @throws DabcException if the file cannot be repaired in place
     */
    default void planRepair(ScannedFile file, FileRepair repair) {
        if (file.damage().isPresent()) {
            if (file.decodedEnd() == 0) {
                throw new DabcException(file.damage().get() + "; nothing in it can be repaired");
            }
            repair.cut(file.decodedEnd(), false);
        }
    }
}
