package dabc.core.internal.flow;

import dabc.core.DabcException;
import dabc.core.Timer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A part's timer. The actor's thread only. */
public final class ActorTimer implements Timer {
    private final Action action;
    private @Nullable Actor actor;
    private boolean set;
    private long dueNs;
    private long periodNs;

    public ActorTimer(Action action) {
        this.action = action;
    }

    public void bind(Actor owner) {
        actor = owner;
    }

    @Override
    public void after(Duration delay) {
        set(SyncActor.nanos(delay), 0);
    }

    @Override
    public void every(Duration period) {
        long nanos = SyncActor.nanos(period);
        if (nanos <= 0) {
            throw new DabcException("a timer's period must be above zero");
        }
        set(nanos, nanos);
    }

    private void set(long delayNs, long newPeriodNs) {
        set = true;
        dueNs = System.nanoTime() + delayNs;
        periodNs = newPeriodNs;
        // A timer that is set before open() is found when the actor starts.
        if (actor != null && actor.worker().isCurrent()) {
            actor.worker().timerDueAt(dueNs);
        }
    }

    @Override
    public void cancel() {
        set = false;
    }

    void fireIfDue(Actor owner, long nowNs) {
        if (set && nowNs - dueNs >= 0) {
            set = periodNs > 0;
            dueNs = nowNs - dueNs < periodNs ? dueNs + periodNs : nowNs + periodNs;
            owner.react(action);
        }
        if (set) {
            owner.worker().timerDueAt(dueNs);
        }
    }
}
