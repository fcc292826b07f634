package dabc.mbs.internal.net;

import dabc.core.DabcException;
import dabc.core.SetupFunction;
import dabc.core.UrlScheme;
import dabc.core.Values;
import dabc.event.EventServers;
import dabc.event.file.EventDecoder;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.ServerDecoder;
import dabc.mbs.internal.module.TransmitterModule;
import dabc.mbs.internal.module.Urls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.SocketChannel;

/** MBS transport and stream servers, for the command line. */
public final class MbsServers implements EventServers {
    private static final int CONNECT_TIMEOUT_MS = 5000;
    private static final int REPLAY_BUFFER_BYTES = 1 << 16;

    @Override
    public boolean accepts(String url) {
        return url.matches("mbs[st]?://.*");
    }

    @Override
    public Connection connect(String url) throws IOException {
        Values server = Urls.socket(UrlScheme.Url.parse(url), true).arguments();
        String kind = server.get(Mbs.SERVER_KIND);
        InetSocketAddress address =
                new InetSocketAddress(server.get(Mbs.SERVER_NAME), server.get(Sockets.portKey(kind)));
        if (address.isUnresolved()) {
            throw new DabcException("unknown host");
        }
        SocketChannel channel = SocketChannel.open();
        try {
            channel.socket().connect(address, CONNECT_TIMEOUT_MS);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
        return new BlockingClient(channel, new ServerDecoder(Sockets.isStream(kind)));
    }

    @Override
    public SetupFunction replay(boolean stream, String port, String address) {
        String kind = stream ? "Stream" : "Transport";
        Values server = Values.of(Mbs.SERVER_KIND, kind)
                .with(Mbs.SERVER_PORT, Sockets.portKey(kind).parse(port))
                .with(Mbs.SERVER_ADDRESS, address)
                .with(ServerTransport.DELIVER_ALL, true);
        return assembly -> {
            assembly.createModule(TransmitterModule.NAME, "Replay", Values.of(Mbs.BUFFER_SIZE, REPLAY_BUFFER_BYTES));
            assembly.attach("Replay/Output", Mbs.SERVER, server);
        };
    }

    private static final class BlockingClient implements Connection {
        private final SocketChannel channel;
        private final ServerDecoder decoder;
        private final ByteBuffer request = Sockets.request("GETEVT");

        BlockingClient(SocketChannel channel, ServerDecoder decoder) {
            this.channel = channel;
            this.decoder = decoder;
        }

        @Override
        public EventDecoder decoder() {
            return decoder;
        }

        @Override
        public int read(ByteBuffer window) throws IOException {
            boolean asks = decoder.takeRequest();
            boolean betweenBuffers = window.position() == 0;
            try {
                if (asks) {
                    channel.write(request.rewind());
                }
                return channel.read(window);
            } catch (IOException e) {
                // A stream server that closes while our request is under way resets the connection, and has sent all.
                if (!asks || !betweenBuffers || e instanceof ClosedByInterruptException) {
                    throw e;
                }
                return -1;
            }
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
