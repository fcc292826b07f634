package dabc.core;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/** Counts in equal channels. Values outside the range go to the first and the last channel. */
public final class Histogram extends Parameter {
    private final AtomicIntegerArray counts;
    private final double low;
    private final double high;
    private final String axisLabel;

    public Histogram(String name, int channels, double low, double high, String axisLabel, String meaning) {
        super(name, meaning);
        if (channels < 1 || !(high > low)) {
            throw new DabcException("histogram " + name + " needs at least one channel, and a range that is not empty");
        }
        this.counts = new AtomicIntegerArray(channels);
        this.low = low;
        this.high = high;
        this.axisLabel = axisLabel;
    }

    public void fill(double value) {
        int channel = (int) ((value - low) * counts.length() / (high - low));
        channel = Math.max(0, Math.min(counts.length() - 1, channel));
        int count = counts.getPlain(channel);
        if (count < Integer.MAX_VALUE) {
            counts.setRelease(channel, count + 1);
        }
    }

    public void clear() {
        for (int i = 0; i < counts.length(); i++) {
            counts.setRelease(i, 0);
        }
    }

    @Override
    public Reading read() {
        List<Integer> copy =
                IntStream.range(0, counts.length()).mapToObj(counts::get).toList();
        return new Reading.OfHistogram(low, high, axisLabel, "Counts", copy);
    }

    @Override
    public void continueFrom(Parameter previous) {
        if (previous instanceof Histogram old
                && old.counts.length() == counts.length()
                && old.low == low
                && old.high == high) {
            for (int i = 0; i < counts.length(); i++) {
                counts.set(i, old.counts.get(i));
            }
        }
    }
}
