package dabc.dim.internal.dns;

import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import dabc.dim.internal.net.Acceptor;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.Timing;
import dabc.dim.internal.server.ServiceHost;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.ServerInfo;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.IntConsumer;

/** A directory on one port, and an ordinary server named DIS_DNS on another, both on one loop. */
public final class NameServer implements DimNameServer {
    private final EventLoop loop;
    private final Acceptor acceptor;
    private final ServiceHost host;

    private NameServer(EventLoop loop) throws IOException {
        this.loop = loop;
        DimSettings settings = loop.settings();
        Directory directory = new Directory();
        DirectoryServices services = new DirectoryServices(loop, directory);
        acceptor = new Acceptor(
                loop,
                settings.nameServerPort(),
                Limits.NAME_SERVER_BODY_BYTES,
                connection -> new Peer(loop, directory, services, connection));
        host = new ServiceHost(loop, Names.NAME_SERVER);
        services.addTo(host);
        ServerInfo info = ServerInfo.ours(
                Hosts.serverNode(settings),
                Names.NAME_SERVER,
                settings.bindAddress(),
                host.address().getPort());
        KnownServer self = new KnownServer(info, null);
        directory.enlist(self);
        host.entries().forEach(entry -> directory.add(self, entry));
    }

    public static DimNameServer open(DimSettings settings, Timing timing) throws IOException {
        EventLoop loop = new EventLoop("DIM name server", settings, timing);
        return loop.start(() -> new NameServer(loop));
    }

    @Override
    public InetSocketAddress address() {
        return acceptor.address();
    }

    @Override
    public void onExit(IntConsumer handler) {
        host.onExit(handler);
    }

    @Override
    public void close() {
        loop.close();
    }
}
