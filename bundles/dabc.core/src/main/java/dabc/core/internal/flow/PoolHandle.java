package dabc.core.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Key;
import dabc.core.Pool;
import dabc.core.internal.memory.MemoryPool;
import dabc.core.internal.memory.PooledBuffer;
import org.jspecify.annotations.Nullable;

/** A part's demand on a pool, and from open() on its access to it. */
public final class PoolHandle implements Pool {
    private final String name;
    private final Key<Integer> sizeKey;
    private final int privateBuffers;
    private final Runnable onRefill = this::refill;
    private int bufferSize;
    private @Nullable Actor actor;
    private @Nullable MemoryPool pool;
    private @Nullable PooledBuffer lastTaken;
    private volatile boolean starved;
    private volatile boolean refilled;

    public PoolHandle(String name, Key<Integer> sizeKey) {
        this.name = name;
        this.sizeKey = sizeKey;
        this.privateBuffers = 0;
    }

    public PoolHandle(int bufferSize, int buffers) {
        this.name = "";
        this.sizeKey = Key.ofInt("BufferSize", bufferSize, "");
        this.privateBuffers = Math.max(1, buffers);
    }

    public String name() {
        return name;
    }

    public Key<Integer> sizeKey() {
        return sizeKey;
    }

    /** 0 for a handle on a shared pool. */
    public int privateBuffers() {
        return privateBuffers;
    }

    public void bind(Actor owner, int size) {
        actor = owner;
        bufferSize = size;
    }

    public void connect(MemoryPool memory) {
        pool = memory;
        memory.addUser(onRefill);
    }

    public MemoryPool memory() {
        return requireNonNull(pool, "a pool cannot be used before open()");
    }

    public void disconnect() {
        if (pool != null) {
            pool.removeUser(onRefill);
        }
    }

    @Override
    public int bufferSize() {
        return bufferSize;
    }

    @Override
    public @Nullable Buffer take() {
        return take(bufferSize);
    }

    @Override
    public @Nullable Buffer take(int sizeBytes) {
        MemoryPool memory = memory();
        Actor owner = requireNonNull(actor);
        PooledBuffer buffer = memory.take(sizeBytes, owner);
        if (buffer == null) {
            starved = true;
            buffer = memory.take(sizeBytes, owner);
        }
        if (buffer == null) {
            owner.refused();
        } else {
            lastTaken = buffer;
        }
        return buffer;
    }

    /** Whether a buffer has come back since a request was refused. Asking resets it. */
    public boolean wasRefilled() {
        boolean was = refilled;
        if (was) {
            refilled = false;
        }
        return was;
    }

    boolean stillHoldsLastTaken() {
        return lastTaken != null && lastTaken.isHeldBy(requireNonNull(actor));
    }

    // On the releasing thread.
    private void refill() {
        if (starved) {
            starved = false;
            refilled = true;
            requireNonNull(actor).signal();
        }
    }
}
