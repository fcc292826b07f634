package dabc.core.internal.config;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Setting;
import org.jspecify.annotations.Nullable;

/** A setting and the scope that it is read from. Any thread. */
public final class BoundSetting<T> extends Setting<T> {
    private volatile @Nullable Scope scope;
    private volatile @Nullable Found found;
    private volatile @Nullable T value;

    public BoundSetting(Key<T> key) {
        super(key);
    }

    /** Until {@link #refresh()} succeeds the value is the default, so that a bad one can still be shown and mended. */
    public void bind(Scope newScope) {
        scope = newScope;
        value = key().defaultValue();
        newScope.declare(this);
    }

    /** Reads the store again. */
    public void refresh() {
        Found now = scope().find(key());
        found = now;
        value = scope().parse(key(), now);
    }

    public void set(String text) {
        key().parse(text);
        scope().store(key(), text.strip());
        refresh();
    }

    @Override
    public T get() {
        T present = value;
        if (present == null) {
            throw new DabcException(name() + " is not known while the part is constructed; read it in configure()");
        }
        return present;
    }

    @Override
    public String origin() {
        return asFound().origin();
    }

    @Override
    public DabcException problem(String cause) {
        return scope().problem(asFound().source(), cause);
    }

    Found asFound() {
        Found last = found;
        return last == null
                ? new Found(get().toString(), null, "the default")
                : new Found(get().toString(), last.source(), last.words());
    }

    private Scope scope() {
        return requireNonNull(scope, "a setting cannot be used before configure()");
    }
}
