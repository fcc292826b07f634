package dabc.abb.internal.driver;

import java.nio.ByteBuffer;

/** Pinned memory, and the runs of bus addresses in which the board sees it. */
public final class UserMemory {
    /** The driver's structs for this memory, one for each direction, so that two threads can each have theirs. */
    final ByteBuffer toDevice;

    final ByteBuffer fromDevice;
    private final ByteBuffer memory;
    private final long[] busAddresses;
    private final int[] sizes;

    UserMemory(ByteBuffer memory, ByteBuffer toDevice, ByteBuffer fromDevice, long[] busAddresses, int[] sizes) {
        this.memory = memory;
        this.toDevice = toDevice;
        this.fromDevice = fromDevice;
        this.busAddresses = busAddresses;
        this.sizes = sizes;
    }

    public ByteBuffer memory() {
        return memory;
    }

    public int runs() {
        return sizes.length;
    }

    public long busAddress(int run) {
        return busAddresses[run];
    }

    public int size(int run) {
        return sizes[run];
    }

    public long busAddressAt(int offset) {
        int run = 0;
        int rest = offset;
        while (rest >= sizes[run]) {
            rest -= sizes[run++];
        }
        return busAddresses[run] + rest;
    }
}
