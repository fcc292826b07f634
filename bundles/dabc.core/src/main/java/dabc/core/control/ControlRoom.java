package dabc.core.control;

import java.nio.file.Path;
import org.osgi.annotation.versioning.ProviderType;

/** The GUI, for a command that shows one beside its own node. It is a service named {@link #NAME}. */
@ProviderType
public interface ControlRoom {
    String NAME = "dabc::ControlRoom";

    /** Serves the nodes of a name server on a free loopback port. It keeps its files in the folder. */
    Site open(String nameServer, Path folder);

    @ProviderType
    interface Site extends AutoCloseable {
        /** Such as {@code http://127.0.0.1:8080/}. */
        String address();

        @Override
        void close();
    }
}
