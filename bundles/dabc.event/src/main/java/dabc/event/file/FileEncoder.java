package dabc.event.file;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * Gives the bytes of one new file, each between position and limit, and does no I/O. One thread at a time uses it, in
 * the order of these methods.
 */
public interface FileEncoder {
    /** What the file begins with. The file of a crashed run keeps it, and must be readable with it. */
    ByteBuffer header();

    /**
     * What one write of these events adds to the file; by default the events as they are. A layout with buffers of its
     * own packs the events here. It must hold none back, since they count as written afterwards.
     *
     * @param events each holds whole events between position and limit, which must stay as they are
     */
    default List<ByteBuffer> encode(List<ByteBuffer> events) {
        return events;
    }

    /** What follows the last event when the file is closed. */
    default ByteBuffer trailer(long events) {
        return ByteBuffer.allocate(0);
    }

    /** What is then written over the beginning of the header, for one that names the number of events. */
    default ByteBuffer closedHeader(long events) {
        return ByteBuffer.allocate(0);
    }
}
