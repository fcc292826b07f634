package dabc.gui.internal.web;

import dabc.core.DabcException;
import dabc.gui.internal.model.Commander;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** The answer to a request that changes something. */
record Outcome(
        @Nullable String name,
        boolean ok,
        @Nullable Boolean confirmed,
        @Nullable Map<String, Object> result,
        @Nullable String error) {
    static final Outcome OK = new Outcome(null, true, null, null, null);

    static Outcome of(@Nullable String name, Commander.Reply reply) {
        return new Outcome(name, true, reply.confirmed(), reply.result(), null);
    }

    static Outcome failed(@Nullable String name, Throwable failure) {
        String reason = failure instanceof CancellationException ? "it was cancelled" : DabcException.describe(failure);
        return new Outcome(name, false, null, null, reason);
    }
}
