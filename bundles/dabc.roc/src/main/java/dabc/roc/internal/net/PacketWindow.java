package dabc.roc.internal.net;

import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol.Packet;
import java.nio.ByteBuffer;

/**
 * Puts one board's packets in order, and knows which are missing and how many more the board may send. Ids compare
 * modulo 2^32.
 *
 * <pre>
 * delivered .. complete   here, or given up
 * complete  .. next       here or missing
 * next      .. front      allowed, and not yet seen
 * </pre>
 */
final class PacketWindow {
    enum Arrival {
        NEW,
        RESENT,
        DUPLICATE,
        NOT_ASKED_FOR
    }

    static final int MOST_ATTEMPTS = 7;
    static final long RESEND_INTERVAL_NS = 100_000_000;

    /** Enough for a resend interval at 15 MB/s, so that one packet that is lost twice does not stall the board. */
    private static final int FEWEST_SLOTS = 1024;

    private static final int WINDOWS_PER_RING = 10;

    private final int window;
    private final int mask;
    private final int roc;
    private final ByteBuffer ring;

    /** 0 for a packet that is missing. */
    private final int[] lengths;

    private final int[] attempts;
    private final long[] askedAtNs;
    private int delivered;
    private int complete;
    private int next;
    private int front;
    private int missing;
    private boolean anyComplete;
    private boolean newGap;
    private long lost;

    PacketWindow(int window, int roc) {
        int slots = Integer.highestOneBit(Math.max(FEWEST_SLOTS, WINDOWS_PER_RING * window) - 1) << 1;
        this.window = window;
        this.mask = slots - 1;
        this.roc = roc;
        this.ring = ByteBuffer.allocateDirect(slots * Packet.MOST_MESSAGE_BYTES);
        this.lengths = new int[slots];
        this.attempts = new int[slots];
        this.askedAtNs = new long[slots];
    }

    /** How many packets the board may send ahead. */
    int size() {
        return window;
    }

    /** Only when all has been delivered. */
    void restartAt(int firstId) {
        delivered = firstId;
        complete = firstId;
        next = firstId;
        front = firstId;
        missing = 0;
        anyComplete = false;
    }

    Arrival accept(int id, ByteBuffer datagram, int from, int bytes) {
        if (id - front >= 0) {
            return Arrival.NOT_ASKED_FOR;
        }
        int slot = id & mask;
        Arrival arrival = Arrival.NEW;
        if (id - next >= 0) {
            for (; next != id; next++) {
                lengths[next & mask] = 0;
                attempts[next & mask] = 0;
                missing++;
                newGap = true;
            }
            next++;
        } else if (id - complete < 0 || lengths[slot] != 0) {
            return Arrival.DUPLICATE;
        } else {
            missing--;
            arrival = attempts[slot] > 0 ? Arrival.RESENT : Arrival.NEW;
        }
        ring.put(slot * Packet.MOST_MESSAGE_BYTES, datagram, from, bytes);
        lengths[slot] = bytes;
        advance();
        return arrival;
    }

    private void advance() {
        while (complete != next && lengths[complete & mask] != 0) {
            complete++;
            anyComplete = true;
        }
    }

    /** Whether a packet has gone missing since resends were last collected. */
    boolean hasNewGap() {
        return newGap && missing > 0;
    }

    /**
     * Puts the ids that are due to be asked for, and gives up those that were asked for too often. An attempt counts
     * only if the board has been heard since: one that cannot be reached still has its packets.
     *
     * @return how many ids were put
     */
    int collectResends(ByteBuffer request, int at, int most, long nowNs, long heardAtNs) {
        int count = 0;
        newGap = false;
        for (int id = complete; missing > 0 && id != next && count < most; id++) {
            int slot = id & mask;
            if (lengths[slot] != 0 || (attempts[slot] > 0 && nowNs - askedAtNs[slot] < RESEND_INTERVAL_NS)) {
                continue;
            }
            if (attempts[slot] == 0 || heardAtNs - askedAtNs[slot] > 0) {
                attempts[slot]++;
            }
            if (attempts[slot] > MOST_ATTEMPTS) {
                giveUp(id);
            } else {
                askedAtNs[slot] = nowNs;
                request.putInt(at + Integer.BYTES * count++, id);
            }
        }
        advance();
        return count;
    }

    /** Gives up all missing packets. */
    void giveUpAll() {
        for (int id = complete; id != next; id++) {
            if (lengths[id & mask] == 0) {
                giveUp(id);
            }
        }
        advance();
    }

    /** Puts a mark for the packets that the board never sent. Only when all has been delivered. */
    void markRestAsLost() {
        missing++;
        giveUp(next++);
        advance();
    }

    private void giveUp(int id) {
        int slot = id & mask;
        Messages.write(ring, slot * Packet.MOST_MESSAGE_BYTES, Messages.system(roc, Messages.PACKET_LOST, id));
        lengths[slot] = Messages.BYTES;
        missing--;
        lost++;
    }

    /** Moves the front as far as the window and the ring allow, and gives it. */
    int grant() {
        front += ungranted();
        return front;
    }

    /** How far the front could move. */
    int ungranted() {
        return Math.max(0, Math.min(next + window - missing - front, delivered + mask + 1 - front));
    }

    /** Whether the board is allowed, or asked, to send anything. */
    boolean expectsPackets() {
        return missing > 0 || front - next > 0;
    }

    /** The board keeps the last packet that has arrived, so that it has one to repeat when it is idle. */
    int tail() {
        return anyComplete ? complete - 1 : complete;
    }

    /** Packets that were given up, in all. */
    long lost() {
        return lost;
    }

    /** The size of the next packet in order; 0 if it is not here. */
    int nextBytes() {
        return delivered == complete ? 0 : lengths[delivered & mask];
    }

    void deliver(ByteBuffer target, int at) {
        target.put(at, ring, (delivered & mask) * Packet.MOST_MESSAGE_BYTES, nextBytes());
        delivered++;
    }
}
