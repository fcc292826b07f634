package dabc.itests.verdict;

import static org.awaitility.Awaitility.await;

import dabc.itests.support.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;

/** An MBS transport server on loopback. It shares no code with the product. One thread at a time gives it events. */
final class Source implements AutoCloseable {
    private static final int MAX_BUFFER_BYTES = 1 << 20;
    private static final int HEADER_BYTES = 48;
    private static final int TYPE_10_1 = 0x0001000A;
    private static final int TYPE_100_1 = 0x00010064;

    private final int id;
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final ByteArrayOutputStream unsent = new ByteArrayOutputStream();
    private int unsentEvents;
    private volatile Socket client;

    Source(int id) throws IOException {
        this.id = id;
        Thread acceptor = new Thread(this::accept, "source-" + id);
        acceptor.setDaemon(true);
        acceptor.start();
    }

    int port() {
        return listener.getLocalPort();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket next = listener.accept();
                next.setTcpNoDelay(true);
                write(
                        next,
                        bytes(16).putInt(1).putInt(MAX_BUFFER_BYTES).putInt(1).array());
                client = next;
            } catch (IOException gone) {
                continue;
            }
        }
    }

    private static ByteBuffer bytes(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void write(Socket socket, byte[] data) throws IOException {
        socket.getOutputStream().write(data);
    }

    /** Adds an event with one subevent of 2 to 5 words to the next buffer. */
    void add(int trigger, int triggerType, int number) {
        int size = 36 + 4 * (trigger % 4);
        ByteBuffer event = bytes(size);
        event.putInt((size - 8) / 2).putInt(TYPE_10_1).putInt(triggerType << 16).putInt(number);
        event.putInt((size - 24) / 2).putInt(TYPE_10_1).putInt(id).putInt(id).putInt(trigger);
        unsent.writeBytes(event.array());
        unsentEvents++;
    }

    /** Sends the buffer. Without a client its events are gone, as those of a real front-end would be. */
    void flush() {
        if (unsentEvents > 0) {
            int units = unsent.size() / 2;
            ByteBuffer buffer = bytes(HEADER_BYTES + unsent.size());
            buffer.putInt(0, units).putInt(4, TYPE_100_1).putInt(16, unsentEvents);
            buffer.putInt(32, 1).putInt(40, units).put(HEADER_BYTES, unsent.toByteArray());
            unsent.reset();
            unsentEvents = 0;
            send(buffer.array());
        }
    }

    void send(byte[] data) {
        Socket now = client;
        try {
            if (now != null) {
                write(now, data);
            }
        } catch (IOException clientHasGone) {
            // The truth has these fragments all the same.
        }
    }

    /** The present client, or null; {@link #awaitClientOtherThan} takes it. */
    Socket client() {
        return client;
    }

    void awaitClientOtherThan(Socket old) throws IOException {
        await("a client of source " + id)
                .atMost(Program.PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .dontCatchUncaughtExceptions()
                .until(() -> client != old);
        if (old != null) {
            old.close();
        }
    }

    /** Ends the connection behind the data that has been sent. */
    void disconnect() {
        try {
            client.shutdownOutput();
        } catch (IOException endedAlready) {
            // There is nothing to end.
        }
    }

    /** Ends the connection, and refuses further ones. */
    void goAway() throws IOException {
        listener.close();
        disconnect();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        if (client != null) {
            client.close();
        }
    }
}
