package dabc.dim;

/** What a subscription receives, besides the current value once per period if it has one. */
public enum DimUpdates {
    /** The current value at once, then every update: DIM's "monitored". */
    CURRENT_AND_CHANGES,
    /** Every update from now on: DIM's "update" and "monitor only". */
    CHANGES,
    /** The current value at once, and no updates: DIM's "timed only". */
    CURRENT
}
