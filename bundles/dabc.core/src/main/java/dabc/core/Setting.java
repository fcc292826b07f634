package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/** The value of a {@link Key} for one part. It is known from {@link Part#configure()} on. */
@ProviderType
public abstract class Setting<T> extends Parameter {
    private final Key<T> key;

    protected Setting(Key<T> key) {
        super(key.name(), key.meaning());
        this.key = key;
    }

    public final Key<T> key() {
        return key;
    }

    /** Cheap enough to call for each buffer, which is how a live setting is followed. */
    public abstract T get();

    /** Where the value came from: a file and line, a command, or the default. */
    public abstract String origin();

    /** A failure that this value causes, with the place in the setup file in front. */
    public abstract DabcException problem(String cause);

    @Override
    public final Reading read() {
        return new Reading.OfValue(get(), key.unitName());
    }
}
