package dabc.dim;

import org.osgi.annotation.versioning.ProviderType;

/** A service, command, RPC or subscription that lasts until it or its owner is closed. */
@ProviderType
public interface DimHandle extends AutoCloseable {
    /** Ends it without waiting. A second call does nothing. */
    @Override
    void close();
}
