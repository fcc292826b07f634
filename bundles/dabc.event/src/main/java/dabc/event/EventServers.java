package dabc.event;

import dabc.core.SetupFunction;
import dabc.event.file.EventDecoder;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;

/** How {@code dabc events} reads from a format's servers, and acts as one. */
public interface EventServers {
    /** The port to which {@code serve} attaches the file reader. */
    String REPLAY_INPUT = "Replay/Input";

    /** A blocking channel, which asks the server for data as its protocol demands. */
    interface Connection extends ReadableByteChannel {
        /** For the bytes of this connection. */
        EventDecoder decoder();
    }

    /** Whether this is the URL of such a server. */
    boolean accepts(String url);

    Connection connect(String url) throws IOException;

    /**
     * What makes a module with the port {@link #REPLAY_INPUT}, and a server that delivers every event.
     *
     * @param stream whether clients ask for the data, or get it unasked
     * @param port as the user wrote it; empty for the usual one
     * @param address to listen on; empty for all interfaces
     */
    SetupFunction replay(boolean stream, String port, String address);
}
