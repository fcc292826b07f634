package dabc.core;

import java.util.concurrent.atomic.AtomicLong;

/** An amount per second, averaged over about a second. */
public final class Rate extends Parameter {
    private static final long INTERVAL_NS = 950_000_000;

    private final AtomicLong total = new AtomicLong();
    private final double amountPerUnit;
    private volatile RateStyle style;
    private long sampledTotal;
    private long sampledAtNs = System.nanoTime();
    private double value;
    private boolean setDirectly;

    /** @param amountPerUnit 1024 for a meter that is given bytes and shows KB/s */
    public Rate(String name, RateStyle style, double amountPerUnit, String meaning) {
        super(name, meaning);
        this.style = style;
        this.amountPerUnit = amountPerUnit;
    }

    public void add(long amount) {
        total.setRelease(total.getPlain() + amount);
    }

    /** Shows a figure that was measured elsewhere, such as a load in percent. */
    public synchronized void set(double figure) {
        setDirectly = true;
        value = figure;
    }

    public RateStyle style() {
        return style;
    }

    public void setStyle(RateStyle newStyle) {
        style = newStyle;
    }

    @Override
    public synchronized Reading.OfRate read() {
        long nowNs = System.nanoTime();
        if (!setDirectly && nowNs - sampledAtNs >= INTERVAL_NS) {
            long now = total.getAcquire();
            value = (now - sampledTotal) * 1e9 / (nowNs - sampledAtNs) / amountPerUnit;
            sampledTotal = now;
            sampledAtNs = nowNs;
        }
        return new Reading.OfRate(value, style);
    }

    @Override
    public synchronized void continueFrom(Parameter previous) {
        if (previous instanceof Rate rate) {
            synchronized (rate) {
                total.set(rate.total.get());
                sampledTotal = rate.sampledTotal;
                sampledAtNs = rate.sampledAtNs;
                value = rate.value;
            }
        }
    }
}
