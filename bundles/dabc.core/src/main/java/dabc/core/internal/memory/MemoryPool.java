package dabc.core.internal.memory;

import dabc.core.Buffer;
import dabc.core.DabcException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Off-heap blocks in one or more sizes. Any thread may take and release; only growing takes a lock. */
public final class MemoryPool {
    /** How many blocks of a size that nobody announced are made when such a size is first asked for. */
    private static final int UNANNOUNCED_BLOCKS = 2;

    private final String name;
    private final PoolLayout layout;
    private volatile BlockSet[] sets = {};
    private volatile Runnable[] users = {};
    private volatile boolean wanted;
    private volatile long bytes;

    public MemoryPool(String name, PoolLayout layout) {
        this.name = name;
        this.layout = layout;
        if (layout.limitBytes() > 0 && layout.bytes() > layout.limitBytes()) {
            throw new DabcException("pool " + name + " needs " + layout.bytes() + " bytes, more than its SizeLimitMb");
        }
        for (PoolLayout.Blocks blocks : layout.blocks()) {
            addSet(new BlockSet(this, blocks.size(), blocks.increment(), blocks.alignment()), blocks.count());
        }
    }

    public String name() {
        return name;
    }

    int headerSize() {
        return layout.headerSize();
    }

    /** The action runs on the releasing thread, when a block comes back to a pool that had refused a request. */
    public synchronized void addUser(Runnable onRefill) {
        Runnable[] more = Arrays.copyOf(users, users.length + 1);
        more[more.length - 1] = onRefill;
        users = more;
    }

    public synchronized void removeUser(Runnable onRefill) {
        users = Arrays.stream(users).filter(user -> user != onRefill).toArray(Runnable[]::new);
    }

    public boolean hasUsers() {
        return users.length > 0;
    }

    public @Nullable PooledBuffer take(int size, Holder holder) {
        BlockSet set = setFor(size);
        Block block = set.pop();
        if (block == null && set.increment > 0 && grow(set)) {
            block = set.pop();
        }
        if (block == null) {
            // Ask to be told, then look again: a block may have come back in between.
            wanted = true;
            block = set.pop();
        }
        return block == null ? null : block.reference(holder, 0, size);
    }

    void blockReturned() {
        if (wanted) {
            wanted = false;
            for (Runnable user : users) {
                user.run();
            }
        }
    }

    private BlockSet setFor(int size) {
        if (size < 0) {
            throw new DabcException("pool " + name + " was asked for a buffer of " + size + " bytes");
        }
        for (BlockSet set : sets) {
            if (set.blockSize >= size) {
                return set;
            }
        }
        return addLargerSet(size);
    }

    private synchronized BlockSet addLargerSet(int size) {
        if (sets.length > 0 && sets[sets.length - 1].blockSize >= size) {
            return setFor(size);
        }
        int blockSize = PoolLayout.blockSizeFor(size);
        int count = affordable(blockSize, UNANNOUNCED_BLOCKS);
        if (count == 0) {
            throw new DabcException("pool " + name + " has no buffer of " + size + " bytes, and its "
                    + (layout.fixed() ? "FixedLayout" : "SizeLimitMb") + " forbids making one");
        }
        return addSet(new BlockSet(this, blockSize, 0, PoolLayout.CACHE_LINE), count);
    }

    private synchronized BlockSet addSet(BlockSet set, int count) {
        allocate(set, count);
        sets = Stream.concat(Arrays.stream(sets), Stream.of(set))
                .sorted(Comparator.comparingInt(each -> each.blockSize))
                .toArray(BlockSet[]::new);
        return set;
    }

    private synchronized boolean grow(BlockSet set) {
        int count = affordable(set.blockSize, set.increment);
        if (count > 0) {
            allocate(set, count);
        }
        return count > 0;
    }

    private int affordable(int blockSize, int count) {
        if (layout.fixed()) {
            return 0;
        }
        return layout.limitBytes() == 0 ? count : (int) Math.min(count, (layout.limitBytes() - bytes) / blockSize);
    }

    private synchronized void allocate(BlockSet set, int count) {
        long more = (long) set.blockSize * count;
        HostMemory.require(more, "pool " + name);
        try {
            set.grow(count);
        } catch (OutOfMemoryError e) {
            throw new DabcException(
                    "no memory for " + count + " buffers of " + set.blockSize + " bytes in pool " + name, e);
        }
        bytes += more;
    }

    public long bytes() {
        return bytes;
    }

    public long blockCount() {
        return blocks().count();
    }

    public long blocksInUse() {
        return blocks().filter(block -> block.references() > 0).count();
    }

    /** One line for each holder of buffers that were not released. Call it when all users have been closed. */
    public List<String> leaks() {
        Map<String, List<PooledBuffer>> byHolder = blocks().flatMap(Block::buffersInUse)
                .collect(Collectors.groupingBy(PooledBuffer::holderName, TreeMap::new, Collectors.toList()));
        List<String> lines = new ArrayList<>();
        byHolder.forEach((holder, held) -> lines.add(holder + " never released " + held.size() + " buffers of pool "
                + name + ", holding " + held.stream().mapToLong(Buffer::events).sum() + " events"));
        return lines;
    }

    /** All of the pool's memory, as whole slabs or as single blocks. */
    public List<Extent> extents(boolean slabs) {
        return blocks().map(block -> slabs ? block.slab : block.own).distinct().toList();
    }

    private Stream<Block> blocks() {
        return Arrays.stream(sets).flatMap(BlockSet::blocks);
    }
}
