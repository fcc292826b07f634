package dabc.gui.internal.model;

import dabc.dim.DimListener;
import dabc.dim.DimValue;
import dabc.dim.node.Records;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One subscription. DIM's loop writes, and any thread reads. */
final class Feed implements DimListener {
    final Name name;

    private final BiConsumer<Feed, @Nullable DimValue> changed;
    private volatile @Nullable DimValue value;
    private volatile boolean linked;

    /** @param changed gets each value but the first, and null for that and for a lost link */
    Feed(Name name, BiConsumer<Feed, @Nullable DimValue> changed) {
        this.name = name;
        this.changed = changed;
    }

    @Override
    public void onValue(DimValue next) {
        boolean isNews = linked;
        value = next;
        linked = true;
        changed.accept(this, isNews ? next : null);
    }

    @Override
    public void onUnavailable(String reason) {
        linked = false;
        changed.accept(this, null);
    }

    boolean isLinked() {
        return linked;
    }

    /** The last value, also after the link was lost. */
    Optional<DimValue> value() {
        return Optional.ofNullable(value);
    }

    Optional<String> text() {
        return value().map(each -> Records.decode(each).text());
    }
}
