package dabc.core.internal.memory;

import java.nio.ByteBuffer;

/** Contiguous pool memory that a device may pin: a slab or a block. Extents are equal only if they are the same. */
public final class Extent {
    private final ByteBuffer memory;

    Extent(ByteBuffer memory) {
        this.memory = memory;
    }

    /** A new view on all of it. */
    public ByteBuffer memory() {
        return memory.duplicate().clear();
    }
}
