package dabc.core;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** A part's access to a memory pool. If it finds the pool empty, the part is called again when a buffer returns. */
@ProviderType
public interface Pool {
    /** The size in bytes that {@link #take()} gives. */
    int bufferSize();

    /** A buffer of the usual size, or null if none is free. */
    @Nullable
    Buffer take();

    /**
     * A contiguous buffer of this size, or null if none is free.
     *
     * @throws DabcException if the pool's limits will never allow this size
     */
    @Nullable
    Buffer take(int sizeBytes);
}
