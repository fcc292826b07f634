package dabc.dim;

import dabc.dim.internal.client.Client;
import dabc.dim.internal.net.Timing;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Reads services and sends commands by name. A one-time operation fails at once if the name is not known, and with a
 * {@link SocketTimeoutException} when its time is up.
 */
@ProviderType
public interface DimClient extends AutoCloseable {
    /**
     * Starts a client, whether or not its name server is up.
     *
     * @throws IllegalArgumentException if the settings name no name server
     */
    static DimClient open(DimSettings settings) throws IOException {
        return Client.open(settings, Timing.STANDARD);
    }

    /** Delivers the current value and every update. The service need not exist yet. */
    default DimHandle subscribe(String name, DimListener listener) {
        return subscribe(name, DimUpdates.CURRENT_AND_CHANGES, Duration.ZERO, listener);
    }

    /** Subscribes with a period, which is rounded up to whole seconds; zero means none. */
    DimHandle subscribe(String name, DimUpdates updates, Duration period, DimListener listener);

    CompletableFuture<DimValue> get(String name, Duration timeout);

    /**
     * Sends a command at most once. Commands to one server keep their order. DIM does not acknowledge them, so the
     * future completes when the command is written to the socket.
     */
    CompletableFuture<Void> send(String name, DimValue value, Duration timeout);

    /** Calls an RPC at most once. Calls to one name take turns. */
    CompletableFuture<DimValue> call(String name, DimValue input, Duration timeout);

    /** Lists the matching names in sorted order; {@code *} stands for any run of characters. */
    CompletableFuture<List<DimEntry>> browse(String pattern, Duration timeout);

    /** Fails what is pending, closes every socket and ends the loop. Waits for that, unless called on the loop. */
    @Override
    void close();
}
