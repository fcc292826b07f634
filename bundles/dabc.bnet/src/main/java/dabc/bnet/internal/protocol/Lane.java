package dabc.bnet.internal.protocol;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** What a sender knows of one builder, and the packets that the plan gives to it, in ascending order. */
final class Lane<P> {
    /** A place in the sender's ring. */
    static final class Slot<P> {
        long id;

        /** Null once it is confirmed or given up. */
        @Nullable
        P packet;

        boolean confirmed;
        boolean inLane;
        int sentTo;

        /** As {@link #sentTo}, but kept through changes of plan. */
        int lastSentTo;

        @Nullable
        Slot<P> nextInLane;
    }

    final int node;
    final Report report = new Report();
    boolean up;

    /** Whether it has been connected and is no longer. */
    boolean gone;

    /** Whether a connection broke under this plan, which is therefore of no more use for this builder. */
    boolean broken;

    boolean announced;
    boolean markDue;
    boolean knowsFirstId;
    int ticksUnheard;
    int ticksReady;

    /** Its packets, whether sent or not, and those of them that were sent. */
    int backlog;

    int unconfirmed;

    /** The packets to be written alone that it has not confirmed, and how many it has had on this connection. */
    final ArrayDeque<AloneQueue.Entry<P>> alone = new ArrayDeque<>(0);

    long aloneSent;

    @Nullable
    Slot<P> first;

    @Nullable
    Slot<P> firstUnsent;

    private @Nullable Slot<P> last;

    Lane(int node) {
        this.node = node;
    }

    boolean isAlive() {
        return up && report.window > 0 && ticksUnheard < Ticks.FRESH;
    }

    boolean hasWindow() {
        return unconfirmed + aloneSent - report.aloneSafe < report.window;
    }

    boolean isLost() {
        return gone || ticksUnheard >= Ticks.LOST;
    }

    void add(Slot<P> slot) {
        slot.inLane = true;
        slot.nextInLane = null;
        if (first == null) {
            first = slot;
        } else {
            requireNonNull(last).nextInLane = slot;
        }
        last = slot;
        if (firstUnsent == null) {
            firstUnsent = slot;
        }
        backlog++;
    }

    /** Takes out the oldest packet, if it has been sent and its id is below this one. */
    @Nullable
    Slot<P> removeBelow(long id) {
        Slot<P> slot = first;
        if (slot == null || unconfirmed == 0 || slot.id >= id) {
            return null;
        }
        first = slot.nextInLane;
        slot.inLane = false;
        backlog--;
        unconfirmed--;
        return slot;
    }

    void beginPlan() {
        first = null;
        firstUnsent = null;
        backlog = 0;
        unconfirmed = 0;
        announced = false;
        broken = false;
        markDue = true;
    }
}
