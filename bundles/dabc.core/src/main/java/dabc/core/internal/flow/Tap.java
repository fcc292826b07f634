package dabc.core.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Sample;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Copies one buffer for whoever has asked. While nobody has, it costs the port's thread one read. */
public final class Tap {
    private final AtomicReference<@Nullable CompletableFuture<Sample>> wanted = new AtomicReference<>();

    /** Any thread. Those who ask before the next buffer share it. */
    public CompletableFuture<Sample> next() {
        return requireNonNull(wanted.updateAndGet(waiting -> waiting == null ? new CompletableFuture<>() : waiting))
                .thenApplyAsync(sample -> sample);
    }

    /** The port's thread. */
    void offer(Buffer buffer) {
        if (wanted.get() != null && buffer.size() > 0) {
            requireNonNull(wanted.getAndSet(null)).complete(Sample.of(buffer));
        }
    }
}
