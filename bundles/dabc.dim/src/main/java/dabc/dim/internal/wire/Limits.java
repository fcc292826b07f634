package dabc.dim.internal.wire;

import dabc.dim.DimValue;

/** What a peer may ask of us. {@code docs/dim-library.md} lists these. */
public final class Limits {
    public static final int NAME_CHARS = 131;
    public static final int NODE_CHARS = 39;
    public static final int FORMAT_ITEMS = 32;
    /** Holds the largest registration, and an order that names every entry of one. */
    public static final int NAME_SERVER_BODY_BYTES = 32 << 10;

    public static final int CONNECTIONS_PER_PORT = 4096;
    /** Services of one server; subscriptions, and waiting lookups, of one connection. */
    public static final int NAMES_PER_PEER = 100_000;
    /** Services and waiting lookups in one name server. */
    public static final int NAMES_PER_NAME_SERVER = 1_000_000;

    private Limits() {}

    public static int dataBodyBytes(int maxValueBytes) {
        return maxValueBytes + Request.HEADER_BYTES;
    }

    /** Bytes that wait for one peer; at least a full registration. */
    public static long queuedBytes(int maxValueBytes) {
        return Math.max(32L << 20, 2L * maxValueBytes);
    }

    /** Bytes of incomplete frames over all connections of one loop. */
    public static long incompleteBytes(int maxValueBytes) {
        return Math.max(1L << 20, 4L * dataBodyBytes(maxValueBytes));
    }

    public static void requireFits(DimValue value, int maxValueBytes) {
        int size = value.data().remaining();
        if (size > maxValueBytes) {
            throw new IllegalArgumentException("a value of " + size + " bytes is over the limit of " + maxValueBytes);
        }
    }
}
