package dabc.core;

/** A number, a flag or a text that the part sets and operators read. */
public final class Gauge<T> extends Parameter {
    private final String unit;
    private volatile T value;

    /** @param initial an Integer, Long, Double, Boolean or String */
    public Gauge(String name, T initial, String unit, String meaning) {
        super(name, meaning);
        this.value = initial;
        this.unit = unit;
    }

    public void set(T newValue) {
        value = newValue;
    }

    public T get() {
        return value;
    }

    @Override
    public Reading read() {
        return new Reading.OfValue(value, unit);
    }

    @Override
    @SuppressWarnings("unchecked") // The classes are compared first.
    public void continueFrom(Parameter previous) {
        if (previous instanceof Gauge<?> gauge && gauge.value.getClass() == value.getClass()) {
            value = (T) gauge.value;
        }
    }
}
