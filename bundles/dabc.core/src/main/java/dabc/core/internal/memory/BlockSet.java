package dabc.core.internal.memory;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pool's blocks of one size. The free list is last in, first out, so that reused memory is still in the cache. */
final class BlockSet {
    private static final int LARGEST_SLAB_BYTES = 64 << 20;
    private static final long INDEX_MASK = 0xFFFF_FFFFL;

    final MemoryPool pool;
    final int blockSize;
    final int increment;
    private final int alignment;

    // The low half is the first free block's index + 1. The high half counts changes, against the ABA problem.
    private final AtomicLong head = new AtomicLong();
    private volatile Block[] blocks = {};

    BlockSet(MemoryPool pool, int blockSize, int increment, int alignment) {
        this.pool = pool;
        this.blockSize = blockSize;
        this.increment = increment;
        this.alignment = Math.min(alignment, blockSize);
    }

    /** Under the pool's lock. */
    void grow(int count) {
        int first = blocks.length;
        Block[] all = Arrays.copyOf(blocks, first + count);
        for (int i = first; i < all.length; ) {
            int bytes = Math.max(1, Math.min(all.length - i, LARGEST_SLAB_BYTES / blockSize)) * blockSize;
            Extent slab = new Extent(ByteBuffer.allocateDirect(bytes + alignment - 1)
                    .alignedSlice(alignment)
                    .slice(0, bytes));
            for (int offset = 0; offset < bytes; offset += blockSize, i++) {
                all[i] = new Block(slab, offset, this, i);
            }
        }
        blocks = all;
        for (int i = all.length - 1; i >= first; i--) {
            push(all[i]);
        }
    }

    @Nullable
    Block pop() {
        while (true) {
            long old = head.get();
            int first = (int) old;
            if (first == 0) {
                return null;
            }
            Block block = blocks[first - 1];
            if (head.compareAndSet(old, successor(old, block.nextFree))) {
                return block;
            }
        }
    }

    void giveBack(Block block) {
        push(block);
        pool.blockReturned();
    }

    private void push(Block block) {
        long old;
        do {
            old = head.get();
            block.nextFree = (int) old;
        } while (!head.compareAndSet(old, successor(old, block.index + 1)));
    }

    private static long successor(long old, int first) {
        return ((old | INDEX_MASK) + 1) | first;
    }

    Stream<Block> blocks() {
        return Arrays.stream(blocks);
    }
}
