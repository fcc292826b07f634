package dabc.bnet.internal.protocol;

import java.nio.ByteBuffer;

/** How far a builder has got. It is also the builder's heartbeat. Mutable, so that one instance serves all messages. */
public final class Report {
    /** It hears all senders of the plan, and they all follow it. */
    static final int READY = 1;

    /** It has lost packets of this plan, and builds nothing until there is a new one. */
    static final int RENEW = 2;

    /** All senders that it hears have ended or are halting. */
    static final int CLOSING = 4;

    /** All senders have ended, and all their packets are confirmed. */
    static final int OVER = 8;

    long plan = -1;

    /** All packets below this id that it was sent under that plan are safe. */
    long safeBelow;

    /** No sender of the plan holds a packet below this id. */
    long floor;

    /** When this sender connected, the ids below this one had been built, or passed by an earlier reader. */
    long freeFrom;

    /** So many of the packets that this sender has sent on this connection to be written alone are safe. */
    long aloneSafe;

    /** How many unconfirmed packets it has room for, from each sender. */
    int window;

    int flags;

    /** A sender that has had no data for longer than the timeout. */
    int silent = Plan.NOBODY;

    /** A sender that it has not heard for longer than the timeout. */
    int unheard = Plan.NOBODY;

    /** An excluded sender that has data again. */
    int returned = Plan.NOBODY;

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public void writeTo(ByteBuffer out) {
        out.putLong(plan).putLong(safeBelow).putLong(floor).putInt(window).putInt(flags);
        out.putShort((short) silent).putShort((short) unheard).putShort((short) returned);
        out.putLong(freeFrom).putLong(aloneSafe);
    }

    public Report readFrom(ByteBuffer in) {
        plan = in.getLong();
        safeBelow = in.getLong();
        floor = in.getLong();
        window = in.getInt();
        flags = in.getInt();
        silent = in.getShort();
        unheard = in.getShort();
        returned = in.getShort();
        freeFrom = in.getLong();
        aloneSafe = in.getLong();
        return this;
    }

    void copy(Report other) {
        plan = other.plan;
        safeBelow = other.safeBelow;
        floor = other.floor;
        window = other.window;
        flags = other.flags;
        silent = other.silent;
        unheard = other.unheard;
        returned = other.returned;
        freeFrom = other.freeFrom;
        aloneSafe = other.aloneSafe;
    }
}
