package dabc.mbs.internal.net;

import dabc.core.Key;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import jdk.net.ExtendedSocketOptions;

/** What MBS clients and servers have in common. */
public final class Sockets {
    private static final int STREAM_PORT = 6002;

    // A peer that has lost its power is noticed after 10 + 3 x 5 seconds.
    private static final int KEEP_ALIVE_IDLE_S = 10;
    private static final int KEEP_ALIVE_INTERVAL_S = 5;
    private static final int KEEP_ALIVE_PROBES = 3;

    private Sockets() {}

    public static boolean isStream(String kind) {
        return kind.endsWith("Stream");
    }

    /** The port's key, whose default depends on the kind of server. */
    public static Key<Integer> portKey(String kind) {
        return isStream(kind) ? Mbs.SERVER_PORT.withDefault(STREAM_PORT) : Mbs.SERVER_PORT;
    }

    /** {@code GETEVT} or {@code CLOSE}, as a client sends it. */
    public static ByteBuffer request(String word) {
        return ByteBuffer.allocateDirect(Layout.REQUEST_BYTES).put(0, word.getBytes(StandardCharsets.US_ASCII));
    }

    static void prepare(SocketChannel channel) throws IOException {
        channel.configureBlocking(false);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        if (channel.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
            channel.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEP_ALIVE_IDLE_S);
            channel.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEP_ALIVE_INTERVAL_S);
            channel.setOption(ExtendedSocketOptions.TCP_KEEPCOUNT, KEEP_ALIVE_PROBES);
        }
    }

    static String label(InetSocketAddress address) {
        return address.getHostString() + ":" + address.getPort();
    }
}
