package dabc.core;

import org.osgi.annotation.versioning.ProviderType;

/** A bidirectional port, with a queue each way. */
@ProviderType
public interface DuplexPort extends InputPort, OutputPort {}
