package dabc.bnet.internal.flow;

/**
 * The protocol's messages as buffers: the type tells them apart, and the header has their fields. That of a packet:
 *
 * <pre>
 *  0  id
 *  8  the combiner's tag
 * 16  to the receiver: the sender's floor; from there on: sender, parts and senders, 16 bits each
 * 22  flags; for a packet that is written alone, also on the way to the receiver
 * </pre>
 */
public final class Wires {
    /** Its version is the protocol's, so nodes of different versions do not connect. */
    public static final String CHANNEL = "bnet/2";

    /** Modules that share a thread take turns of this many buffers. */
    public static final int QUEUE_SIZE = 64;

    public static final int ID = 0;
    public static final int TAG = 8;
    public static final int PART_HEADER_BYTES = 24;

    /** As an id from the combiner: these events are to be written alone. The tag is the id that they came near. */
    public static final long ALONE_ID = Long.MIN_VALUE;

    /** As an id from the combiner: no packet will come below the id in the tag. */
    public static final long SKIP_ID = Long.MIN_VALUE + 1;

    static final int FLOOR = 16;
    static final int SENDER = 16;
    static final int PARTS = 18;
    static final int SENDERS = 20;
    static final int FLAGS = 22;

    static final int CUT_BY_HALT = 1;
    static final int ALONE = 2;
    static final int LATE = 4;
    static final int SENT_BEFORE = 8;
    static final int FIRST_OF_SENDER = 16;
    static final int BEFORE_START_OF_ABSENT = 32;

    static final int PLAN = 201;
    static final int PART = 202;
    static final int CONFIRMED_PART = 203;

    /** The route of the whole network in a run's balance. Unlike a connection's, it is checked after a break too. */
    static final String ROUTE = "from the senders to the builders";

    static final int MARK = 204;
    static final int REPORT = 205;
    static final int ALONE_PART = 206;
    static final int NOTE = 207;
    static final int NOTES_WANTED = 208;
    static final int REPLAYED_PART = 209;

    private Wires() {}
}
