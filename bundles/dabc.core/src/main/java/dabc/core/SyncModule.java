package dabc.core;

import static java.util.Objects.requireNonNull;

import dabc.core.internal.flow.ActorPort;
import dabc.core.internal.flow.SyncActor;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A module with a thread of its own, which may block. While it waits in the methods below, its commands and timers
 * are served.
 *
 * <p>DoStop leaves the main loop from a wait, by an {@link Error} that the framework catches, and DoStart enters it
 * again. If the loop holds any buffer that it received or took, it is suspended in the wait instead, so that nothing is lost.
 * DoHalt lets it work off its inputs, and leaves it when it asks an ended input for more.
 */
public abstract class SyncModule extends ProcessingModule {
    protected SyncModule() {}

    /** The module's work. To return is to say that there is no more data. */
    public abstract void mainLoop() throws Exception;

    protected final Buffer receive(InputPort port) {
        return waits().receive((ActorPort) port);
    }

    /** Returns when the buffer is in the port's queue. */
    protected final void send(OutputPort port, Buffer buffer) {
        waits().send((ActorPort) port, buffer);
    }

    protected final Buffer take(Pool pool) {
        return requireNonNull(waits().take(pool, SyncActor.FOREVER));
    }

    /** A buffer, or null if none came free in time. */
    protected final @Nullable Buffer take(Pool pool, Duration timeout) {
        return waits().take(pool, SyncActor.nanos(timeout));
    }

    /** Whether a buffer can be received; false if none came in time or the input has ended. */
    protected final boolean awaitInput(InputPort port, Duration timeout) {
        return waits().awaitInput((ActorPort) port, SyncActor.nanos(timeout));
    }

    /** Whether there is room; false if none was made in time. */
    protected final boolean awaitOutput(OutputPort port, Duration timeout) {
        return waits().awaitOutput((ActorPort) port, SyncActor.nanos(timeout));
    }

    protected final void sleep(Duration time) {
        waits().sleep(SyncActor.nanos(time));
    }

    private SyncActor waits() {
        return (SyncActor) declarations.actor();
    }
}
