package dabc.core;

import java.time.Duration;
import org.osgi.annotation.versioning.ProviderType;

/** Runs its action on the owner's thread, which is also the only one that may set it. */
@ProviderType
public interface Timer {
    /** Fires once. Setting a timer replaces what was set before. */
    void after(Duration delay);

    /** Fires again and again. Ticks that a busy thread missed are not made up for. */
    void every(Duration period);

    void cancel();

    /** What it throws is a run error. */
    @FunctionalInterface
    interface Action {
        void run() throws Exception;
    }
}
