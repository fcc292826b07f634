package dabc.dim.node;

import dabc.core.Patience;
import dabc.core.control.State;
import dabc.dim.DimListener;
import dabc.dim.DimValue;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a node's pulse. A killed node closes its socket; one that is cut off or frozen only falls silent. */
final class StateWatch implements DimListener {
    /** Three pulses and a little. */
    private static final long SILENCE_MS = 1800L * Patience.factor();

    private final ScheduledExecutorService thread;
    private final Consumer<Optional<State>> listener;
    private volatile boolean ended;

    // On the thread only, so that the listener hears of changes in order.
    private @Nullable Future<?> silence;
    private @Nullable State told;
    private boolean hasTold;

    StateWatch(ScheduledExecutorService thread, Consumer<Optional<State>> listener) {
        this.thread = thread;
        this.listener = listener;
    }

    void start() {
        thread.execute(this::expectPulse);
    }

    void end() {
        ended = true;
    }

    @Override
    public void onValue(DimValue value) {
        Optional<State> state = Stream.of(State.values())
                .filter(each -> each.label().equals(value.text()))
                .findFirst();
        thread.execute(() -> {
            expectPulse();
            tell(state.orElse(null));
        });
    }

    @Override
    public void onUnavailable(String reason) {
        thread.execute(() -> tell(null));
    }

    private void expectPulse() {
        if (silence != null) {
            silence.cancel(false);
        }
        silence = thread.schedule(() -> tell(null), SILENCE_MS, TimeUnit.MILLISECONDS);
    }

    private void tell(@Nullable State state) {
        if (!ended && (!hasTold || state != told)) {
            hasTold = true;
            told = state;
            listener.accept(Optional.ofNullable(state));
        }
    }
}
