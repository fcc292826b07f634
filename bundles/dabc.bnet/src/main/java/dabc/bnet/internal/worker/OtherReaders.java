package dabc.bnet.internal.worker;

import dabc.bnet.internal.flow.Sender;
import dabc.bnet.internal.protocol.Note;
import dabc.bnet.internal.protocol.NoteExchange;
import dabc.core.Patience;
import dabc.event.build.EventBuilder;
import dabc.event.build.OtherSources;
import dabc.event.build.SourcePosition;
import java.util.ArrayList;
import java.util.List;

/** Where the other senders' sources stand, as their notes say. The sender's thread only. */
final class OtherReaders implements OtherSources {
    private static final SourcePosition ABSENT = SourcePosition.absent();

    /** How long a silent reader is waited for at the very start, and when the node halts. */
    private static final long SHORT_WAIT_MS = 1000L * Patience.factor();

    private static final class Reader {
        final int node;
        final SourcePosition position = new SourcePosition();
        long serial;
        long silentMs;

        Reader(int node) {
            this.node = node;
        }
    }

    private final Sender sender;
    private final int eventsPerPacket;
    private final List<Reader> readers = new ArrayList<>();
    private long notesSeen;
    private boolean hurries;

    OtherReaders(Sender sender, int eventsPerPacket) {
        this.sender = sender;
        this.eventsPerPacket = eventsPerPacket;
        sender.otherSenders().forEach(node -> readers.add(new Reader(node)));
    }

    /** Reads the notes that have come, and says whether there were any. */
    boolean refresh() {
        NoteExchange notes = sender.notes();
        if (notes.received() == notesSeen) {
            return false;
        }
        notesSeen = notes.received();
        for (int i = 0; i < readers.size(); i++) {
            Reader reader = readers.get(i);
            Note note = notes.of(reader.node);
            if (note.serial() != reader.serial) {
                reader.serial = note.serial();
                reader.silentMs = 0;
                reader.position.readFrom(note.content());
            }
        }
        return true;
    }

    /**
     * @param waiting whether this reader waits for the others
     * @param briefly whether it must not do so for long
     */
    void tick(boolean waiting, boolean briefly) {
        hurries = briefly;
        for (int i = 0; i < readers.size(); i++) {
            readers.get(i).silentMs = waiting ? readers.get(i).silentMs + EventBuilder.TICK.toMillis() : 0;
        }
    }

    /** Whether there are others, and the run has had only one numbering. */
    boolean keepFirstNumbering() {
        return !readers.isEmpty() && readers.stream().allMatch(reader -> reader.position.hasFirstNumbering());
    }

    /** Whether another reader has got to this key. That is up to date only while this one asks. */
    boolean hasAnyReached(long key) {
        for (int i = 0; i < readers.size(); i++) {
            if (get(i).key() >= key) {
                return true;
            }
        }
        return false;
    }

    @Override
    public int count() {
        return readers.size();
    }

    @Override
    public SourcePosition get(int index) {
        Reader reader = readers.get(index);
        long timeoutMs = hurries ? SHORT_WAIT_MS : sender.senderTimeoutMs();
        boolean overdue = timeoutMs > 0 && reader.silentMs > timeoutMs && reader.position.isAwaited();
        return overdue || !sender.isWaitedFor(reader.node) ? ABSENT : reader.position;
    }

    @Override
    public long builtUpTo() {
        long below = sender.builtWithoutBelow();
        return below > 0 ? (below - 1) * eventsPerPacket : Long.MIN_VALUE / 2;
    }
}
