package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/** Where buffers enter or leave a module. Only the module's own thread uses it. */
@ProviderType
public interface Port {
    String name();

    boolean isConnected();
}
