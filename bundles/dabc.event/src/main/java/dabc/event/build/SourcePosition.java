package dabc.event.build;

import dabc.core.DabcException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Where one source stands, as the other sources' trackers need to know it. Keys rise through the whole run, and a
 * source's numbers are its keys plus its shift. Fragments belong together if both key and shift are equal. Mutable.
 */
public final class SourcePosition {
    /** What {@link #writeTo} takes. */
    public static final int BYTES = 7 * Long.BYTES + 3;

    static final long NO_KEY = Long.MIN_VALUE / 2;

    enum State {
        /** It has shown no number yet. */
        NEW,
        /** It waits for the others' first numbers. */
        FIRST,
        FOLLOWING,
        // In these three it waits to see whether all others do the same at the same key.
        STRAY,
        REPEAT,
        STOPPED,
        /** Its numbers have changed for good, and it waits to see whether the others' do. */
        RESTART,
        /** It is not waited for now, and may come back. */
        ABSENT,
        ENDED
    }

    enum Backlog {
        UNKNOWN,
        /** It must be known, and the others' new fragments may yet be followed by its own. */
        READING,
        ONE_RUN,
        MORE_RUNS
    }

    private static final List<Backlog> BACKLOGS = List.of(Backlog.values());

    /** A state travels as its index here. */
    private static final List<State> STATES = List.of(State.values());

    State state = State.NEW;
    long shift;

    /** Of its last fragment that was in sequence. */
    long key = NO_KEY;

    /** Of the fragment that it waits with. */
    long number;

    /** The key at which all sources did the same thing and took this shift, if that is where it came from. */
    long forkKey = NO_KEY;

    long shiftBefore;

    /** The last key before its numbering. In a BNET the numbering begins later than that, with a packet. */
    long keyBefore = NO_KEY;

    /** The key at which it took its shift. Only its own tracker knows that. */
    long beganKey = NO_KEY;

    /**
     * While it waits with a restart: the key up to which the others may go on without it, but at most one beyond those
     * that it has seen. So they can tell whether it has judged by their present position.
     */
    long passedKey;

    /** While it waits with a restart: whether all that it has received shows a further one. */
    Backlog backlog = Backlog.UNKNOWN;

    /** Whether it has worked off its backlog, as of its last tick. */
    boolean keepsUp;

    /** That of a source which is not waited for now. */
    public static SourcePosition absent() {
        SourcePosition position = new SourcePosition();
        position.state = State.ABSENT;
        return position;
    }

    /** Whether it has given a fragment in sequence. */
    public boolean hasKey() {
        return key != NO_KEY;
    }

    /** Whether its numbering is still the one that the run began with. */
    public boolean hasFirstNumbering() {
        return keyBefore == NO_KEY;
    }

    public long key() {
        return key;
    }

    void changeShift(long newKey, long newShift, long atForkKey, long afterKey) {
        keyBefore = afterKey;
        key = newKey;
        beganKey = newKey;
        shiftBefore = shift;
        shift = newShift;
        forkKey = atForkKey;
    }

    /** Whether the others may be waiting for it to send more data. */
    public boolean isAwaited() {
        return state == State.NEW || state == State.FOLLOWING || state == State.STOPPED;
    }

    boolean isPresent() {
        return state != State.ABSENT && state != State.ENDED;
    }

    public void writeTo(ByteBuffer out) {
        out.putLong(shift)
                .putLong(key)
                .putLong(number)
                .putLong(forkKey)
                .putLong(shiftBefore)
                .putLong(passedKey)
                .putLong(keyBefore);
        out.put((byte) STATES.indexOf(state)).put((byte) (keepsUp ? 1 : 0)).put((byte) BACKLOGS.indexOf(backlog));
    }

    /** Throws {@link DabcException} if the bytes are no position. */
    public SourcePosition readFrom(ByteBuffer in) {
        int code = in.remaining() < BYTES ? -1 : in.get(in.position() + BYTES - 3);
        if (code < 0 || code >= STATES.size()) {
            throw new DabcException("a source's position is garbled");
        }
        shift = in.getLong();
        key = in.getLong();
        number = in.getLong();
        forkKey = in.getLong();
        shiftBefore = in.getLong();
        passedKey = in.getLong();
        keyBefore = in.getLong();
        state = STATES.get(in.get());
        keepsUp = in.get() != 0;
        backlog = BACKLOGS.get(Math.floorMod(in.get(), BACKLOGS.size()));
        return this;
    }
}
