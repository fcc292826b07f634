package dabc.benchmarks.soak;

import dabc.benchmarks.Bench;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.Hello;
import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/**
 * An MBS transport server that outlives its readers. Like a real one it sends each event once, and waits while it has no
 * client. An event has one subevent, with the source's id as its procid and the event's number as its first word.
 */
final class Source implements AutoCloseable {
    private static final int EVENT_BYTES = 64;
    private static final int MAX_EVENTS_PER_BUFFER = 100;
    private static final int MAX_BUFFER_BYTES = Layout.HEADER_BYTES + MAX_EVENTS_PER_BUFFER * EVENT_BYTES;
    private static final int SOCKET_BUFFER_BYTES = 64 << 10;
    private static final long PAUSE_NS = 10_000_000;

    /** The events that were sent to one client. */
    static final class Connection {
        final int first;
        volatile int last;

        /** How many of them the builders are known to have confirmed. */
        volatile long confirmed;

        Connection(int first) {
            this.first = first;
            last = first - 1;
        }
    }

    private final int id;
    private final long eventsPerSecond;
    private final long startNs;
    private final ServerSocket listener = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final List<Connection> connections = new CopyOnWriteArrayList<>();
    private volatile int sent;
    private volatile int lastEvent = Integer.MAX_VALUE;

    /** @param startNs the same for all sources, so that they keep in step */
    Source(int id, long eventsPerSecond, long startNs) throws IOException {
        this.id = id;
        this.eventsPerSecond = eventsPerSecond;
        this.startNs = startNs;
        Thread thread = new Thread(this::serve, "source-" + id);
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return listener.getLocalPort();
    }

    /** The number of the latest trigger, which a source that is held up has not reached. */
    int due() {
        return (int) Math.min(lastEvent, (long) (Bench.secondsSince(startNs) * eventsPerSecond));
    }

    int sent() {
        return sent;
    }

    void endAt(int number) {
        lastEvent = number;
    }

    List<Connection> connections() {
        return connections;
    }

    private void serve() {
        while (!listener.isClosed()) {
            try (Socket client = listener.accept()) {
                client.setSendBufferSize(SOCKET_BUFFER_BYTES);
                send(client.getOutputStream());
            } catch (IOException clientHasGone) {
                // The next one goes on from here.
            }
        }
    }

    private void send(OutputStream out) throws IOException {
        Connection connection = new Connection(sent + 1);
        connections.add(connection);
        out.write(new Hello(false, MAX_BUFFER_BYTES, 1, false).encode().array());
        while (!listener.isClosed()) {
            int count = Math.min(MAX_EVENTS_PER_BUFFER, due() - sent);
            if (count > 0) {
                // A write that fails may have been received in part, so its events are not sent again.
                int first = connection.last + 1;
                connection.last = first + count - 1;
                try {
                    out.write(buffer(first, count));
                } finally {
                    sent = connection.last;
                }
            }
            if (count < MAX_EVENTS_PER_BUFFER) {
                LockSupport.parkNanos(PAUSE_NS);
            }
        }
    }

    private byte[] buffer(int first, int count) {
        int units = count * EVENT_BYTES / 2;
        ByteBuffer bytes = ByteBuffer.allocate(Layout.HEADER_BYTES + 2 * units).order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(Layout.CAPACITY, units).putInt(Layout.TYPE, Layout.VARIABLE_BUFFER);
        bytes.putInt(Layout.ELEMENTS, count).putInt(Layout.MARKER, 1).putInt(Layout.USED, units);
        int eventUnits = (EVENT_BYTES - Layout.ELEMENT_HEADER_BYTES) / 2;
        int subeventUnits = eventUnits - Mbs.EVENT_HEADER_BYTES / 2;
        for (int i = 0; i < count; i++) {
            bytes.position(Layout.HEADER_BYTES + i * EVENT_BYTES);
            bytes.putInt(eventUnits).putInt(Mbs.TYPE_10_1).putInt(1 << 16).putInt(first + i);
            bytes.putInt(subeventUnits).putInt(Mbs.TYPE_10_1).putInt(id).putInt(first + i);
        }
        return bytes.array();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }
}
