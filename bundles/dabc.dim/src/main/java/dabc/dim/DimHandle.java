package dabc.dim;

/** A service, command, RPC or subscription that lasts until it or its owner is closed. */
public interface DimHandle extends AutoCloseable {
    /** Ends it without waiting. A second call does nothing. */
    @Override
    void close();
}
