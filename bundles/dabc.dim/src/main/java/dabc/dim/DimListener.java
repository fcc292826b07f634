package dabc.dim;

/** Receives a subscription's values, on the client's loop. */
@FunctionalInterface
public interface DimListener {
    void onValue(DimValue value);

    /** DIM's "no link", reported once per outage. The subscription resumes by itself. */
    default void onUnavailable(String reason) {}
}
