package dabc.core;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A reference to pool memory, with a type and a header. Whoever takes or receives a buffer owns it, and must either
 * send it or release it, once. Several buffers may refer to the same memory, which goes back to its pool when the
 * last of them is released; shared memory is only read.
 */
@ProviderType
public interface Buffer {
    /** The type of a new buffer. Formats define their own ids; MBS events are 103. */
    int GENERIC = 0;

    /**
     * The first segment, little-endian. The payload lies between position and limit, so use absolute gets and puts,
     * or flip after relative puts. In a new buffer that is the whole size that was asked for.
     */
    ByteBuffer data();

    /** Payload bytes in all segments. */
    int size();

    /** The next segment, which is owned and released with this one, or null. Most buffers have only one. */
    @Nullable
    Buffer next();

    /** Makes another buffer the last segment of this one, which then owns it. */
    void append(Buffer tail);

    /** A header that travels with the buffer, between position and limit. It is empty in a new buffer. */
    ByteBuffer header();

    int type();

    void setType(int type);

    /** How many events the payload holds. Ports add this up, so that every event is accounted for. */
    int events();

    void setEvents(int count);

    /** Another buffer with the same payload, type, header and event count. No payload is copied. */
    Buffer share();

    /** A new buffer on a part of the first segment's memory; the offset is an index into {@link #data()}. */
    Buffer slice(int offset, int length);

    /** Whether another buffer refers to the first segment's memory. If none does, it may be changed in place. */
    boolean isShared();

    /**
     * Gives the buffer up. Releasing or sending it after it was released, sent or appended is an error that names
     * its last owner. Once the buffer has a new owner, that is found out on the node's threads, not on a part's own.
     */
    void release();
}
