package dabc.core.internal.memory;

import dabc.core.Buffer;
import dabc.core.DabcException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The one implementation of {@link Buffer}. Only its holder touches it; queues order the hand-overs. */
public final class PooledBuffer implements Buffer {
    private static final Holder NOBODY = () -> "nobody";

    private final Block block;
    private final ByteBuffer view;
    private final AtomicBoolean inUse = new AtomicBoolean();
    private Holder holder = NOBODY;
    private @Nullable PooledBuffer next;
    private @Nullable ByteBuffer header;
    private boolean counted;
    private boolean appended;
    private int type;
    private int events;

    PooledBuffer(Block block) {
        this.block = block;
        this.view = block.memory.duplicate();
    }

    boolean claim(Holder newHolder, int offset, int length) {
        if (inUse.get() || !inUse.compareAndSet(false, true)) {
            return false;
        }
        holder = newHolder;
        counted = newHolder.acquired(false);
        appended = false;
        type = GENERIC;
        events = 0;
        view.limit(offset + length).position(offset).order(ByteOrder.LITTLE_ENDIAN);
        if (header != null) {
            header.limit(0);
        }
        return true;
    }

    /** Throws unless the caller may pass this buffer on. */
    public void checkSendable() {
        checkOwnedAlone("sent");
    }

    public void handTo(Holder receiver) {
        for (PooledBuffer segment = this; segment != null; segment = segment.next) {
            segment.leaveHolder();
            segment.holder = receiver;
            segment.counted = receiver.acquired(true);
        }
    }

    private void leaveHolder() {
        if (counted) {
            counted = false;
            holder.gaveUp();
        }
    }

    public boolean isHeldBy(Holder candidate) {
        return isInUse() && holder == candidate;
    }

    /** The slab or the block that the first segment lies in. */
    public Extent extent(boolean slab) {
        return slab ? block.slab : block.own;
    }

    /** Where the first segment's payload begins in {@link #extent}. */
    public int offsetInExtent(boolean slab) {
        return (slab ? block.offsetInSlab : 0) + view.position();
    }

    boolean isInUse() {
        return inUse.get();
    }

    String holderName() {
        return holder.holderName();
    }

    @Override
    public ByteBuffer data() {
        checkOwned("used");
        return view;
    }

    @Override
    public int size() {
        int bytes = 0;
        for (PooledBuffer segment = this; segment != null; segment = segment.next) {
            bytes += segment.view.remaining();
        }
        return bytes;
    }

    public int headerSize() {
        return header == null ? 0 : header.remaining();
    }

    @Override
    public @Nullable Buffer next() {
        return next;
    }

    @Override
    public void append(Buffer tail) {
        PooledBuffer added = (PooledBuffer) tail;
        checkOwned("extended");
        added.checkOwnedAlone("appended");
        PooledBuffer last = lastSegment();
        if (last == added.lastSegment()) {
            throw new DabcException(holderName() + " appended a buffer to itself");
        }
        last.next = added;
        added.appended = true;
    }

    private PooledBuffer lastSegment() {
        PooledBuffer last = this;
        while (last.next != null) {
            last = last.next;
        }
        return last;
    }

    @Override
    public ByteBuffer header() {
        checkOwned("used");
        if (header == null) {
            header = ByteBuffer.allocate(block.set.pool.headerSize())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .limit(0);
        }
        return header;
    }

    @Override
    public int type() {
        return type;
    }

    @Override
    public void setType(int newType) {
        checkOwned("changed");
        type = newType;
    }

    @Override
    public int events() {
        return events;
    }

    @Override
    public void setEvents(int count) {
        checkOwned("changed");
        events = count;
    }

    @Override
    public Buffer share() {
        checkOwned("shared");
        PooledBuffer twin = block.reference(holder, view.position(), view.remaining());
        twin.type = type;
        twin.events = events;
        if (header != null && header.hasRemaining()) {
            twin.header().limit(header.remaining()).put(0, header, header.position(), header.remaining());
        }
        if (next != null) {
            twin.next = (PooledBuffer) next.share();
            twin.next.appended = true;
        }
        return twin;
    }

    @Override
    public Buffer slice(int offset, int length) {
        checkOwned("sliced");
        Objects.checkFromIndexSize(offset, length, view.capacity());
        return block.reference(holder, offset, length);
    }

    @Override
    public boolean isShared() {
        return block.references() > 1;
    }

    @Override
    public void release() {
        checkOwnedAlone("released");
        PooledBuffer segment = this;
        while (segment != null) {
            PooledBuffer following = segment.next;
            segment.next = null;
            segment.leaveHolder();
            if (!segment.inUse.compareAndSet(true, false)) {
                throw segment.misuse("released");
            }
            segment.block.dereference();
            segment = following;
        }
    }

    private void checkOwned(String action) {
        if (!inUse.getPlain() || holder.isQueue() || holder.excludesCaller()) {
            throw misuse(action);
        }
    }

    private void checkOwnedAlone(String action) {
        checkOwned(action);
        if (appended) {
            throw new DabcException("a buffer of pool " + block.set.pool.name() + " was " + action + " by "
                    + holderName() + " after it was appended to another, which owns it");
        }
    }

    private DabcException misuse(String action) {
        String passedOn = holder.isQueue() ? " after it was sent through " : " after it was passed on to ";
        String earlier = isInUse() ? passedOn : " after it was released by ";
        return new DabcException(
                "a buffer of pool " + block.set.pool.name() + " was " + action + earlier + holderName());
    }
}
