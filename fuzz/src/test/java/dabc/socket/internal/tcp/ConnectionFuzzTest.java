package dabc.socket.internal.tcp;

import static dabc.fuzz.Fuzzing.join;
import static dabc.fuzz.Fuzzing.words;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.api.BugDetectors;
import com.code_intelligence.jazzer.junit.FuzzTest;
import dabc.core.Buffer;
import dabc.fuzz.Fuzzing;
import dabc.fuzz.HeapBuffer;
import dabc.socket.Hello;
import dabc.socket.Wire;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectableChannel;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.provider.MethodSource;

/** A caller's hello, and then its batches on loopback: what arrives does not depend on the reads, and nothing leaks. */
class ConnectionFuzzTest {
    private static final int POSTED = 8;
    private static final int BUFFER_BYTES = 100;

    private static ServerSocketChannel listener;

    @BeforeAll
    static void open() throws IOException {
        listener = ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    }

    @AfterAll
    static void close() throws IOException {
        listener.close();
    }

    static Stream<byte[]> seeds() throws IOException {
        return Stream.of(join(
                ByteBuffer.wrap(bytesOf(new Hello(0, 1, BUFFER_BYTES, "key", "channel"))),
                words(8, 0, 0, 0),
                words(9, 0, 2, 28),
                words(8, 103, 1),
                ByteBuffer.wrap(new byte[] {2, 'h', 'i'}),
                words(0, 7, 0),
                ByteBuffer.allocate(1),
                words(1, 2)));
    }

    private static byte[] bytesOf(Hello hello) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        hello.writeTo(bytes);
        return bytes.toByteArray();
    }

    @MethodSource("seeds")
    @FuzzTest
    void receive(byte[] input) throws Exception {
        ByteArrayInputStream stream = new ByteArrayInputStream(input);
        Hello hello;
        try {
            hello = Hello.readFrom(stream);
        } catch (IOException refused) {
            return;
        }
        assertThat(Hello.readFrom(new ByteArrayInputStream(bytesOf(hello)))).isEqualTo(hello);

        byte[] batches = stream.readAllBytes();
        assertThat(arrivals(batches, Fuzzing.readSizes(input))).isEqualTo(arrivals(batches, () -> input.length));
    }

    /** The buffers and words in their order, and then why the connection ended. */
    private static List<Object> arrivals(byte[] batches, IntSupplier sizes) throws Exception {
        List<Object> arrivals = new ArrayList<>();
        List<HeapBuffer> posted = Stream.generate(() -> new HeapBuffer(ByteBuffer.allocate(BUFFER_BYTES)))
                .limit(POSTED)
                .toList();
        SocketChannel peer = connect();
        // The peer closes first, and by a reset, so that no connection lingers.
        try (Selector selector = Selector.open();
                Wire wire = new TcpWire(listener.accept());
                peer) {
            wire.open(owner(selector, arrivals));
            for (HeapBuffer each : posted) {
                wire.post(each.buffer);
            }
            arrivals.add(pollToTheEnd(wire, peer, ByteBuffer.wrap(batches), sizes));
        }
        assertThat(posted).allMatch(each -> each.releases() == 1);
        return arrivals;
    }

    private static SocketChannel connect() throws Exception {
        int own = listener.socket().getLocalPort();
        try (AutoCloseable allowed = BugDetectors.allowNetworkConnections((host, port) -> port == own)) {
            return SocketChannel.open(listener.getLocalAddress())
                    .setOption(StandardSocketOptions.SO_LINGER, 0)
                    .setOption(StandardSocketOptions.TCP_NODELAY, true);
        }
    }

    private static String pollToTheEnd(Wire wire, SocketChannel peer, ByteBuffer batches, IntSupplier sizes) {
        try {
            while (batches.hasRemaining()) {
                int size = Math.min(batches.remaining(), sizes.getAsInt());
                batches.position(batches.position() + peer.write(batches.slice(batches.position(), size)));
                wire.poll();
            }
            peer.shutdownOutput();
            while (true) {
                wire.poll();
            }
        } catch (IOException e) {
            assertThat(e).hasMessageStartingWith("it ");
            return e.getMessage();
        }
    }

    private static Wire.Owner owner(Selector selector, List<Object> arrivals) {
        return (Wire.Owner) Proxy.newProxyInstance(
                Wire.class.getClassLoader(), new Class<?>[] {Wire.Owner.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("watch")) {
                        return ((SelectableChannel) arguments[0]).register(selector, 0);
                    }
                    if (arguments != null && arguments[0] instanceof Buffer full) {
                        arrivals.add(List.of(full.type(), full.events(), full.header(), full.data()));
                        full.release();
                    } else if (arguments != null) {
                        arrivals.add(arguments[0]);
                    }
                    return null;
                });
    }
}
