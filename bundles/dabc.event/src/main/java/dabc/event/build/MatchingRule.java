package dabc.event.build;

import java.util.List;

/** Decides which of the inputs' next fragments belong together, and which is a stray. The builder's thread only. */
public interface MatchingRule {
    /**
     * Chooses the next event. It consumes nothing, and is asked again if there was no room for the event.
     *
     * @return false if an input must be waited for
     */
    boolean match(Match next);

    /** The members' fragments have been consumed. */
    void consumed(Match built);

    /** Whether equal numbers now mean one event on all inputs, so that the format's batch path may be taken. */
    default boolean isInStep() {
        return false;
    }

    /** The batch path has built so many events from all inputs. */
    default void builtInStep(int events, long lastNumber) {}

    /** Called every {@link EventBuilder#TICK}. Gives what inputs have done wrong lately, in words; else nothing. */
    default String tick() {
        return "";
    }

    /** What a successor must know, in JDK classes only. */
    default Object saveState() {
        return List.of();
    }

    default void restoreState(Object state) {}
}
