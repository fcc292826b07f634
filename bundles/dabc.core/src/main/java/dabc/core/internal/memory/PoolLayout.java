package dabc.core.internal.memory;

import dabc.core.DabcException;
import java.util.List;

/**
 * What a pool is to hold.
 *
 * @param limitBytes 0 for no limit
 * @param fixed whether the pool may never grow
 */
public record PoolLayout(List<Blocks> blocks, int headerSize, long limitBytes, boolean fixed) {
    public static final int SMALLEST_BLOCK = 256;
    public static final int LARGEST_BLOCK = 256 << 20;
    public static final int CACHE_LINE = 64;

    public record Blocks(int size, int count, int increment, int alignment) {}

    public static int blockSizeFor(int bytes) {
        if (bytes > LARGEST_BLOCK) {
            throw new DabcException("a buffer of " + bytes + " bytes is over the limit of 256 MiB");
        }
        return bytes <= SMALLEST_BLOCK ? SMALLEST_BLOCK : Integer.highestOneBit(bytes - 1) << 1;
    }

    public long bytes() {
        return blocks.stream().mapToLong(set -> (long) set.size() * set.count()).sum();
    }
}
