package dabc.dim;

import dabc.dim.internal.net.Timing;
import dabc.dim.internal.server.Server;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.osgi.annotation.versioning.ProviderType;

/** Offers services, commands and RPCs, and keeps them registered with a name server. */
@ProviderType
public interface DimServer extends AutoCloseable {
    /**
     * Opens the listening port. Clients find the server after {@link #register}.
     *
     * @throws IllegalArgumentException if the name is not valid or the settings name no name server
     */
    static DimServer open(String name, DimSettings settings) throws IOException {
        return Server.open(name, settings, Timing.STANDARD);
    }

    /**
     * Announces the server, now and whenever the name server returns. The future completes once clients can find all
     * that was added before the first call, and stays open while the name server is missing. It fails if the name is
     * taken or the node is refused; a server that is left open then keeps trying.
     */
    CompletableFuture<Void> register();

    /**
     * Publishes a value, whose format becomes the service's.
     *
     * @throws IllegalArgumentException if the name is not valid or this server already has it
     */
    DimService addService(String name, DimValue first);

    /** Offers a command. Each client's commands are handled in the order it sent them. */
    DimHandle addCommand(String name, String format, Consumer<DimCommand> handler);

    /** Offers an RPC. The answer may come later and from any thread; a failed one gives the caller "no link". */
    DimHandle addRpc(
            String name,
            String inputFormat,
            String outputFormat,
            Function<DimCommand, ? extends CompletionStage<DimValue>> handler);

    /** Receives the code of an EXIT command or of the name server's KILL_SERVERS. Without a handler both are ignored. */
    void onExit(IntConsumer handler);

    /** Receives the number that a client sent to SET_EXIT_HANDLER, when that client leaves. */
    void onClientExit(IntConsumer handler);

    InetSocketAddress address();

    /** Closes every socket and ends the loop. Waits for that, unless called on the loop. */
    @Override
    void close();
}
