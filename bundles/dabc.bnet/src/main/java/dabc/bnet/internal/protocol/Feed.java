package dabc.bnet.internal.protocol;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a builder knows of one sender, and the packets that it has from it, in ascending order. */
final class Feed<P> {
    final int node;
    final Mark mark = new Mark();
    boolean up;
    boolean reportDue;
    boolean planDue;

    /** The plan that it last announced on this connection. */
    long plan = -1;

    long doneFrom;
    long doneBelow;
    int ticksUnheard;

    /** For how long the builder has been waiting for it, while it had no data at all. */
    int ticksSilent;

    /** The highest id that any reader of its source has passed. */
    long reachedId;

    // As in a Report.
    long freeFrom;
    long aloneSafe;

    /** The latest ids that were built with its packet. */
    private final LongQueue built = new LongQueue();

    private int builtCount;

    /** Twice the id, plus one for a packet that was confirmed before and has no payload. */
    private final LongQueue entries = new LongQueue();

    private final ArrayDeque<P> packets = new ArrayDeque<>(0);

    Feed(int node) {
        this.node = node;
    }

    boolean isHeard() {
        return up && ticksUnheard < Ticks.LOST;
    }

    boolean holdsNothing() {
        return mark.floor == mark.next;
    }

    void add(long id, @Nullable P packet) {
        entries.add(2 * id + (packet == null ? 1 : 0));
        if (packet != null) {
            packets.add(packet);
        }
    }

    /** @param kept how many ids are remembered */
    void noteBuilt(long id, int kept) {
        built.add(id);
        if (builtCount < kept) {
            builtCount++;
        } else {
            built.remove();
        }
    }

    boolean wasBuilt(long id) {
        return Arrays.stream(built.toArray()).anyMatch(each -> each == id);
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    /** The lowest id that it has given, or the largest number if it has given none. */
    long firstId() {
        return entries.isEmpty() ? Long.MAX_VALUE : entries.first() / 2;
    }

    boolean knowsAsDone(long id) {
        return (id >= doneFrom && id < doneBelow) || (!entries.isEmpty() && entries.first() == 2 * id + 1);
    }

    @Nullable
    P remove() {
        return entries.remove() % 2 == 0 ? packets.remove() : null;
    }

    void clear(Consumer<P> taker) {
        entries.clear();
        packets.forEach(taker);
        packets.clear();
        mark.sentBelow = 0;
    }
}
