package dabc.abb.internal.dma;

import dabc.core.Buffer;
import dabc.core.Pool;
import java.io.Closeable;
import java.io.IOException;

/** Moves data one way between a board and pool buffers, one transfer at a time, without blocking. One thread. */
public interface Mover extends Closeable {
    enum Progress {
        DONE,

        /** The transfer is under way, and the owner is woken when it ends. */
        AWAITED,

        /** The transfer is under way, and only asking again will tell when it ends. */
        POLLED
    }

    /** Does ahead of the run what the pool's buffers need. */
    void prepare(Pool pool) throws IOException;

    /** Starts on so many bytes of a buffer's first segment, from an offset in its payload. All are whole words. */
    void begin(Region region, Buffer segment, int offset, int bytes) throws IOException;

    /** Throws if the board reports an error; the transfer is then over. */
    Progress poll() throws IOException;

    /** Ends a transfer, so that the board no longer touches the buffer. */
    void abort();
}
