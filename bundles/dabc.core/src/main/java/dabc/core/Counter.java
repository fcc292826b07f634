package dabc.core;

import java.util.concurrent.atomic.AtomicLong;

/**
 * A total that only grows. Adding costs no more than it does on a field. One whose name ends in {@code Lost}, {@code
 * Dropped}, {@code Broken} or {@code Damaged} makes the run incomplete when it counts.
 */
public final class Counter extends Parameter {
    private final AtomicLong total = new AtomicLong();
    private final String unit;

    public Counter(String name, String unit, String meaning) {
        super(name, meaning);
        this.unit = unit;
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
