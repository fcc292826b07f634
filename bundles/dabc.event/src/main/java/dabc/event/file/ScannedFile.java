package dabc.event.file;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A file that has been decoded to its end, or to its first damage. */
@ProviderType
public interface ScannedFile {
    long size();

    /** A little-endian copy of a header, a trailer or the like. It is shorter where the file ends before. */
    ByteBuffer bytes(long offset, int count);

    /** How many whole events were found. */
    long events();

    /** The sum of their sizes. */
    long eventBytes();

    int largestEventBytes();

    /** The decoder's {@link EventDecoder#offset()} after the last of them; 0 if there is none. */
    long eventsEnd();

    /** The decoder's {@link EventDecoder#offset()} when it ended or found damage. */
    long decodedEnd();

    /** The decoder's message, if it found damage. */
    Optional<String> damage();
}
