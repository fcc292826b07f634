package dabc.core.control;

import java.nio.file.Path;

/** The GUI, for a command that shows one beside its own node. It is a service named {@link #NAME}. */
public interface ControlRoom {
    String NAME = "dabc::ControlRoom";

    /** Serves the nodes of a name server on a free loopback port. It keeps its files in the folder. */
    Site open(String nameServer, Path folder);

    interface Site extends AutoCloseable {
        /** Such as {@code http://127.0.0.1:8080/}. */
        String address();

        @Override
        void close();
    }
}
