package dabc.core;

import dabc.core.internal.flow.PoolHandle;
import dabc.core.internal.memory.Extent;
import dabc.core.internal.memory.PooledBuffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Makes pool memory known to hardware, each piece once. Pool memory never moves, and what is pinned is not freed
 * before {@link #close()}. Any thread may use it, so a device can share one among its transports.
 *
 * @param <R> what the hardware gives for a piece, such as its bus addresses or a memory key
 */
public final class PinnedMemory<R> implements AutoCloseable {
    /** What is pinned at a time. */
    public enum Piece {
        /** The memory of one buffer. */
        BUFFER,

        /** The memory of many buffers, as the pool allocated it. */
        SLAB
    }

    /** The driver's side. Calls come one at a time. */
    public interface Pinner<R> {
        /** Pins a direct buffer from index 0 to its capacity. */
        R pin(ByteBuffer memory) throws IOException;

        void unpin(R pinned) throws IOException;
    }

    private final boolean slabs;
    private final Pinner<R> pinner;
    private final Map<Extent, R> pinned = new ConcurrentHashMap<>();
    private boolean closed;

    public PinnedMemory(Piece piece, Pinner<R> pinner) {
        this.slabs = piece == Piece.SLAB;
        this.pinner = pinner;
    }

    /** Pins all that the pool holds now. Call it in open(), so that a run has nothing left to pin. */
    public void pin(Pool pool) throws IOException {
        for (Extent extent : ((PoolHandle) pool).memory().extents(slabs)) {
            pin(extent);
        }
    }

    /**
     * The piece in which a buffer's first segment lies. Memory of another pool, or of one that has grown, is pinned on
     * first sight; after that this neither locks nor allocates.
     */
    public R pieceOf(Buffer segment) throws IOException {
        Extent extent = ((PooledBuffer) segment).extent(slabs);
        R known = pinned.get(extent);
        return known == null ? pin(extent) : known;
    }

    /** Where the first segment's payload begins in its piece. */
    public int offsetOf(Buffer segment) {
        return ((PooledBuffer) segment).offsetInExtent(slabs);
    }

    private synchronized R pin(Extent extent) throws IOException {
        if (closed) {
            throw new DabcException("memory cannot be pinned for a device that is closed");
        }
        R piece = pinned.get(extent);
        if (piece == null) {
            piece = pinner.pin(extent.memory());
            pinned.put(extent, piece);
        }
        return piece;
    }

    /** Unpins everything, even if one piece fails. The hardware must have stopped using the memory. */
    @Override
    public synchronized void close() throws IOException {
        closed = true;
        IOException failure = null;
        for (R piece : pinned.values()) {
            try {
                pinner.unpin(piece);
            } catch (IOException e) {
                failure = e;
            }
        }
        pinned.clear();
        if (failure != null) {
            throw failure;
        }
    }
}
