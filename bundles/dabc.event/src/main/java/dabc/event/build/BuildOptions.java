package dabc.event.build;

import dabc.core.Key;

/** How a builder treats what is missing. A module overrides what it has settings for. The builder's thread only. */
public interface BuildOptions {
    Key<Boolean> COMPLETE_ONLY =
            Key.ofBoolean("BuildCompleteEvents", false, "Drop the events that lack an input, and count them");
    Key<Boolean> CHECK_TRIGGERS = Key.ofBoolean(
            "CheckTriggers", true, "Inputs that name different triggers raise an alarm, and make the run incomplete");
    Key<Double> RAGGED_START = Key.ofDouble(
                    "RaggedStart", 2, "For so long after the first data, an input that has not begun yet is no loss")
            .unit("s")
            .range(0, 86_400);
    Key<Double> NO_DATA_WARNING = Key.ofDouble(
                    "NoDataWarning",
                    20,
                    "Warn when all inputs are silent for so long without a stop trigger; 0 for never")
            .unit("s")
            .range(0, 86_400)
            .live();

    /** Why an input's fragment is not in an event. */
    enum Absence {
        LOST,
        /** It began after this event. */
        NOT_BEGUN,
        /** DoHalt ended it before this event. */
        HALTED
    }

    default boolean dropsIncomplete() {
        return false;
    }

    default boolean checksTriggers() {
        return true;
    }

    /** Whether strays go into buffers of their own, marked for a further builder. */
    default boolean marksStrays() {
        return false;
    }

    /** How long a silent input is waited for; 0 for ever. */
    default double inputTimeoutS() {
        return 0;
    }

    /** False for a module that has an alarm of its own for them. */
    default boolean namesSilentInputs() {
        return true;
    }

    default double raggedStartS() {
        return RAGGED_START.defaultValue();
    }

    default double noDataWarningS() {
        return 0;
    }

    default boolean isHalting() {
        return false;
    }

    /** For a module that knows better than the builder, which has judged by the options above. */
    default Absence absence(int input, Absence judged) {
        return judged;
    }
}
