package dabc.core.internal.memory;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** One piece of pool memory, and the buffers that refer to it. Any thread. */
final class Block {
    final ByteBuffer memory;
    final Extent own;
    final Extent slab;
    final int offsetInSlab;
    final BlockSet set;
    final int index;

    /** The next block in the free list, as index + 1. Published by the list's compare-and-set. */
    int nextFree;

    private final AtomicInteger references = new AtomicInteger();

    // Each has a ByteBuffer of its own on this memory, and is kept, so that a running node allocates none.
    private volatile PooledBuffer[] buffers;

    Block(Extent slab, int offsetInSlab, BlockSet set, int index) {
        this.memory = slab.memory().slice(offsetInSlab, set.blockSize);
        this.own = new Extent(memory);
        this.slab = slab;
        this.offsetInSlab = offsetInSlab;
        this.set = set;
        this.index = index;
        this.buffers = new PooledBuffer[] {new PooledBuffer(this)};
    }

    PooledBuffer reference(Holder holder, int offset, int length) {
        references.incrementAndGet();
        while (true) {
            for (PooledBuffer buffer : buffers) {
                if (buffer.claim(holder, offset, length)) {
                    return buffer;
                }
            }
            addBuffer();
        }
    }

    private synchronized void addBuffer() {
        PooledBuffer[] more = Arrays.copyOf(buffers, buffers.length + 1);
        more[more.length - 1] = new PooledBuffer(this);
        buffers = more;
    }

    void dereference() {
        if (references.decrementAndGet() == 0) {
            set.giveBack(this);
        }
    }

    int references() {
        return references.get();
    }

    Stream<PooledBuffer> buffersInUse() {
        return Arrays.stream(buffers).filter(PooledBuffer::isInUse);
    }
}
