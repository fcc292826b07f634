package dabc.dim;

import dabc.dim.internal.dns.NameServer;
import dabc.dim.internal.net.Timing;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.IntConsumer;
import org.osgi.annotation.versioning.ProviderType;

/** Tells clients which server has a name. */
@ProviderType
public interface DimNameServer extends AutoCloseable {
    /** Listens on {@link DimSettings#nameServerPort}, and on {@link DimSettings#port} for its own services. */
    static DimNameServer open(DimSettings settings) throws IOException {
        return NameServer.open(settings, Timing.STANDARD);
    }

    /** Where servers and clients connect. */
    InetSocketAddress address();

    /** Receives the code of a DIS_DNS/EXIT command. Without a handler it is ignored. */
    void onExit(IntConsumer handler);

    /** Closes every socket and ends the loop. Waits for that, unless called on the loop. */
    @Override
    void close();
}
