package dabc.bnet.internal.flow;

/**
 * The protocol's messages as buffers: the type tells them apart, and the header has their fields. That of a packet:
 *
 * <pre>
 *  0  id
 *  8  the combiner's tag
 * 16  to the receiver: the sender's floor; from there on: sender, parts and senders, 16 bits each, and a byte
 *     that is 1 if DoHalt has cut the packet
 * </pre>
 */
public final class Wires {
    /** Its version is the protocol's, so nodes of different versions do not connect. */
    public static final String CHANNEL = "bnet/1";

    /** Modules that share a thread take turns of this many buffers. */
    public static final int QUEUE_SIZE = 64;

    public static final int ID = 0;
    public static final int TAG = 8;
    public static final int PART_HEADER_BYTES = 24;
    static final int FLOOR = 16;
    static final int SENDER = 16;
    static final int PARTS = 18;
    static final int SENDERS = 20;
    static final int CUT_BY_HALT = 22;

    static final int PLAN = 201;
    static final int PART = 202;
    static final int CONFIRMED_PART = 203;
    static final int MARK = 204;
    static final int REPORT = 205;

    private Wires() {}
}
