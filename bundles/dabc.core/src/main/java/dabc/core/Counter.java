package dabc.core;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A total that only grows, unless its kind is {@link Kind#HELD}. Adding costs no more than it does on a field. Its
 * {@link Kind} gives it its place in the part's {@link Account}.
 */
public final class Counter extends Parameter {
    /** What a count means for the run. The kinds from {@link #TAKEN} to {@link #LOST} are the terms of an account. */
    public enum Kind {
        /**
         * Only a figure. If its name ends in {@code Lost}, {@code Dropped}, {@code Broken} or {@code Damaged}, it is
         * treated as a {@link #FAULT}.
         */
        PLAIN,
        /** Came in by another way than a port: read from hardware or a socket, or generated. */
        TAKEN,
        /** Made here from what was {@link #USED}, as built events are from fragments. */
        BUILT,
        /** Sent to an output. Core counts events there itself, so a counter of events is only compared with that. */
        PASSED,
        /** Went into something that was {@link #BUILT}. */
        USED,
        /** Reached its destination by another way than a port or a {@link DataFile}: a client, a board, an analysis. */
        DELIVERED,
        /** Left out because the setup or an operator asked for that, as by a filter or a sampling server. */
        LEFT_OUT,
        /** In the part's hands now; it subtracts what it lets go. What is held after DoHalt makes the run incomplete. */
        HELD,
        /** Came in, and will reach no destination. It makes the run incomplete. */
        LOST,
        /**
         * No term of the account, but it makes the run incomplete: data that never came or is in doubt, such as a
         * missing fragment or a broken connection.
         */
        FAULT,
        /** No term of the account and no loss, but the run's balance names it, as it does a ragged start. */
        NOTED
    }

    private final AtomicLong total = new AtomicLong();
    private final Kind kind;
    private final String unit;

    /** A counter of the kind {@link Kind#PLAIN}. */
    public Counter(String name, String unit, String meaning) {
        this(name, Kind.PLAIN, unit, meaning);
    }

    /** @param unit {@link Account#EVENTS} for what {@link Buffer#events()} counts */
    public Counter(String name, Kind kind, String unit, String meaning) {
        super(name, meaning);
        this.kind = kind;
        this.unit = unit;
    }

    public Kind kind() {
        return kind;
    }

    public String unit() {
        return unit;
    }

    public void add(long amount) {
        total.setRelease(total.getPlain() + amount);
    }

    public void increment() {
        add(1);
    }

    public long get() {
        return total.getAcquire();
    }

    @Override
    public Reading read() {
        return new Reading.OfValue(get(), unit);
    }

    @Override
    public void continueFrom(Parameter previous) {
        if (previous instanceof Counter counter) {
            total.set(counter.get());
        }
    }
}
