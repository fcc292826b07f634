package dabc.dim.internal.wire;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;

import com.code_intelligence.jazzer.api.BugDetectors;
import dabc.dim.DimSettings;
import dabc.fuzz.Fuzzing;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Stream;

/** A connection to one of our listeners on loopback. */
final class Visitor implements AutoCloseable {
    private static final int PATIENCE_MS = 60_000;

    private final Socket socket;

    Visitor(InetSocketAddress address) throws IOException {
        try (AutoCloseable allowed = BugDetectors.allowNetworkConnections((host, port) -> port == address.getPort())) {
            socket = new Socket(address.getAddress(), address.getPort());
        } catch (Exception e) {
            throw new IOException(e);
        }
        socket.setSoTimeout(PATIENCE_MS);
        socket.setTcpNoDelay(true);
        // Thousands of connections a second must not linger, or they would take all of the machine's ports.
        socket.setSoLinger(true, 0);
    }

    /** A loop survives faults in its own code, so only its log tells of them. */
    static DimSettings settings(List<String> faults) {
        return DimSettings.defaults().withLog((level, line) -> {
            if (line.matches("[^:]*: (a [a-z ]+ failed|the (command|RPC) \\S+ failed|the event loop stopped).*")) {
                faults.add(line);
            }
        });
    }

    /** The bodies of these frames, as a seed. */
    static byte[] seed(byte[]... frames) {
        return Fuzzing.asPackets(Stream.of(frames)
                .map(frame -> ByteBuffer.wrap(frame).position(Frame.HEADER_BYTES))
                .toArray(ByteBuffer[]::new));
    }

    void sendBody(byte[] body) throws IOException {
        send(words(Frame.HEADER_BYTES, body.length, Frame.DATA), ByteBuffer.wrap(body));
    }

    private void send(ByteBuffer... parts) throws IOException {
        try {
            socket.getOutputStream().write(join(parts));
        } catch (SocketException hungUp) {
            socket.close();
        }
    }

    ByteBuffer ask(ByteBuffer... frame) throws IOException {
        send(frame);
        int length = read(Frame.HEADER_BYTES).getInt(Integer.BYTES);
        return read(length);
    }

    private ByteBuffer read(int bytes) throws IOException {
        return ByteBuffer.wrap(socket.getInputStream().readNBytes(bytes)).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns when the listener has dealt with all that was sent, and has hung up. */
    @Override
    public void close() throws IOException {
        send(words(0, 0, 0));
        try (socket) {
            socket.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (SocketException hungUp) {
            return;
        }
    }
}
