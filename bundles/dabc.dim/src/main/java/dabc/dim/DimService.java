package dabc.dim;

import org.osgi.annotation.versioning.ProviderType;

/** A published value. */
@ProviderType
public interface DimService extends DimHandle {
    /**
     * Replaces data, quality and stamp, and tells the subscribers. Never waits for them, and does nothing once closed.
     *
     * @throws IllegalArgumentException if the format differs from the first value's, or the data is over the size limit
     */
    void update(DimValue value);
}
