package dabc.bnet.internal.protocol;

import java.util.Arrays;

/** A queue of numbers that allocates only while it grows. */
public final class LongQueue {
    private long[] values = new long[4];
    private int head;
    private int size;

    public boolean isEmpty() {
        return size == 0;
    }

    public void add(long value) {
        if (size == values.length) {
            values = Arrays.copyOf(toArray(), 2 * size);
            head = 0;
        }
        values[(head + size++) & (values.length - 1)] = value;
    }

    public long first() {
        return values[head];
    }

    public long remove() {
        long value = values[head];
        head = (head + 1) & (values.length - 1);
        size--;
        return value;
    }

    void clear() {
        size = 0;
    }

    long[] toArray() {
        long[] copy = new long[size];
        Arrays.setAll(copy, index -> values[(head + index) & (values.length - 1)]);
        return copy;
    }
}
