package dabc.bnet.internal.protocol;

import java.nio.ByteBuffer;

/** How far a sender has got. It is also the sender's heartbeat. Mutable, so that one instance serves all messages. */
public final class Mark {
    /** Its source has ended. */
    static final int ENDED = 1;

    static final int HALTING = 2;

    /** All senders have ended, and all their packets are confirmed. */
    static final int OVER = 4;

    /** It may yet have packets to be written alone, so the builders should stay. */
    static final int OWES = 8;

    /** As {@link #firstId}. */
    static final long NONE_YET = Long.MAX_VALUE;

    /** The id of the first packet of its source in this run; negative if an earlier reader had that. */
    long firstId = NONE_YET;

    /** It has sent this builder all that it will, under this plan, below this id. */
    long sentBelow;

    /** Its source will give no packet below this id. */
    long next;

    /** It holds no packet below this id. */
    long floor;

    int flags;

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    public void writeTo(ByteBuffer out) {
        out.putLong(sentBelow).putLong(next).putLong(floor).putInt(flags).putLong(firstId);
    }

    public Mark readFrom(ByteBuffer in) {
        sentBelow = in.getLong();
        next = in.getLong();
        floor = in.getLong();
        flags = in.getInt();
        firstId = in.getLong();
        return this;
    }

    void copy(Mark other) {
        sentBelow = other.sentBelow;
        next = other.next;
        floor = other.floor;
        flags = other.flags;
        firstId = other.firstId;
    }
}
