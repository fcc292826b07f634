package dabc.roc.internal.event;

import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Holds hits and aux messages with their times, and gives them out in order. Equal times keep their order. */
final class TimeSorter {
    private static final int FIRST_CAPACITY = 1 << 14;

    private long[] times = new long[FIRST_CAPACITY];
    private long[] messages = new long[FIRST_CAPACITY];
    private long[] spareTimes = new long[FIRST_CAPACITY];
    private long[] spareMessages = new long[FIRST_CAPACITY];
    private int size;

    void add(long time, long message) {
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
            messages = Arrays.copyOf(messages, 2 * size);
            spareTimes = new long[2 * size];
            spareMessages = new long[2 * size];
        }
        times[size] = time;
        messages[size++] = message;
    }

    /** A merge sort that leaves alone what is in order, as most of each board's data is. */
    void sort() {
        for (int width = 1; width < size; width *= 2) {
            for (int middle = width; middle < size; middle += 2 * width) {
                if (times[middle - 1] > times[middle]) {
                    merge(middle - width, middle, Math.min(size, middle + width));
                }
            }
        }
    }

    private void merge(int from, int middle, int to) {
        int first = middle - 1;
        while (first > from && times[first - 1] > times[middle]) {
            first--;
        }
        int moved = middle - first;
        System.arraycopy(times, first, spareTimes, 0, moved);
        System.arraycopy(messages, first, spareMessages, 0, moved);
        int right = middle;
        for (int left = 0, at = first; left < moved; at++) {
            if (right < to && times[right] < spareTimes[left]) {
                times[at] = times[right];
                messages[at] = messages[right++];
            } else {
                times[at] = spareTimes[left];
                messages[at] = spareMessages[left++];
            }
        }
    }

    /** How many of the sorted messages are earlier than this. */
    int countBefore(long time) {
        int count = size;
        while (count > 0 && times[count - 1] >= time) {
            count--;
        }
        return count;
    }

    /** What the first so many take, with their epoch markers. */
    int bytesOf(int count) {
        int markers = 0;
        for (int i = 0; i < count; i++) {
            markers += beginsEpoch(i) ? 1 : 0;
        }
        return (count + markers) * Messages.BYTES;
    }

    private boolean beginsEpoch(int index) {
        return index == 0 || Messages.epochOf(times[index]) != Messages.epochOf(times[index - 1]);
    }

    /** Writes the first so many, and forgets them. */
    void moveTo(ByteBuffer target, int from, int count) {
        int at = from;
        for (int i = 0; i < count; i++) {
            if (beginsEpoch(i)) {
                Messages.write(target, at, Messages.epoch(0, Messages.epochOf(times[i])));
                at += Messages.BYTES;
            }
            Messages.write(target, at, Messages.withTime(messages[i], times[i]));
            at += Messages.BYTES;
        }
        size -= count;
        System.arraycopy(times, count, times, 0, size);
        System.arraycopy(messages, count, messages, 0, size);
    }
}
