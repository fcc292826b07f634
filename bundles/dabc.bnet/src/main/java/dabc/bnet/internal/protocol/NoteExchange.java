package dabc.bnet.internal.protocol;

import java.util.BitSet;
import java.util.stream.Stream;

/**
 * A sender's half of the exchange of {@link Note}s. Every builder gets its note once a tick, for a successor. One of
 * them, the relay, gets important ones at once, and passes on those of the others.
 */
public final class NoteExchange {
    public interface Outlet {
        boolean hasRoom(int builder);

        void sendNote(int builder, Note note);
    }

    /** A predecessor may have had so many more notes than any builder has kept. */
    private static final long SERIAL_LEAP = 1L << 24;

    private final Outlet outlet;
    private final Note own = new Note();
    private final Note[] latest;
    private final long[] sentSerials;
    private final int[] sentFlags;
    private final BitSet up = new BitSet();

    /** The builders at which another sender asks. */
    private final BitSet wanting = new BitSet();

    private final BitSet due = new BitSet();
    private final long lowestSerial;
    private boolean asks;
    private long received;

    /** @param lowestSerial above those of earlier readers of this source, in case that no builder remembers them */
    public NoteExchange(int self, int nodes, long lowestSerial, Outlet outlet) {
        this.outlet = outlet;
        this.lowestSerial = lowestSerial;
        own.sender = self;
        latest = Stream.generate(Note::new).limit(nodes).toArray(Note[]::new);
        sentSerials = new long[nodes];
        sentFlags = new int[nodes];
    }

    /** The latest note of another sender. For this one, it is that of its predecessor. */
    public Note of(int sender) {
        return latest[sender];
    }

    /** Grows whenever one of those changes. */
    public long received() {
        return received;
    }

    /** Says whether there is anything new to send. */
    public boolean publish(byte[] content, boolean important, boolean asking) {
        boolean first = own.serial == 0;
        boolean changed = own.setContent(content) || first || important;
        if (changed) {
            own.serial = first ? Math.max(lowestSerial, latest[own.sender].serial + SERIAL_LEAP) : own.serial + 1;
            own.importantSerial = important || first ? own.serial : own.importantSerial;
        }
        boolean urgent = asks != asking || (changed && (important || first || !wanting.isEmpty()));
        asks = asking;
        return urgent;
    }

    public void connected(int builder) {
        up.set(builder);
        sentSerials[builder] = 0;
        sentFlags[builder] = 0;
    }

    public void disconnected(int builder) {
        up.clear(builder);
        wanting.clear(builder);
    }

    public void onNote(Note note) {
        Note known = latest[note.sender];
        long reached = Math.max(known.reachedId, note.reachedId);
        if (note.serial > known.serial) {
            known.copy(note);
            received++;
        }
        known.reachedId = reached;
    }

    public void onWanted(int builder, boolean wanted) {
        wanting.set(builder, wanted);
    }

    public void tick() {
        due.or(up);
    }

    /** @param relay a builder that answers, or nobody */
    public void flush(int relay) {
        for (int node = up.nextSetBit(0); node >= 0 && own.serial > 0; node = up.nextSetBit(node + 1)) {
            own.flags = node != relay ? 0 : Note.SUBSCRIBES | (asks ? Note.ASKS : 0);
            long wanted = due.get(node) || wanting.get(node) ? own.serial : node == relay ? own.importantSerial : 0;
            if (sentSerials[node] >= wanted && sentFlags[node] == own.flags) {
                due.clear(node);
            } else if (outlet.hasRoom(node)) {
                outlet.sendNote(node, own);
                sentSerials[node] = own.serial;
                sentFlags[node] = own.flags;
                due.clear(node);
            }
        }
    }
}
