package dabc.core.internal.tree;

import dabc.core.Parameter;
import dabc.core.Reading;
import java.util.function.LongSupplier;

/** A figure that the framework looks up when it is read. */
public final class Probe extends Parameter {
    private final String unit;
    private final LongSupplier source;

    public Probe(String name, String unit, String meaning, LongSupplier source) {
        super(name, meaning);
        this.unit = unit;
        this.source = source;
    }

    @Override
    public Reading read() {
        return new Reading.OfValue(source.getAsLong(), unit);
    }
}
