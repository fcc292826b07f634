package dabc.benchmarks.combiner;

import dabc.benchmarks.Bench;
import dabc.mbs.Mbs;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The load on a combiner: two transport servers that send flat out, and a client that checks every built event. */
public final class Load implements AutoCloseable {
    static final int BUFFER_BYTES = 1 << 16;
    static final int HEADER_BYTES = 48;

    private static final int SUBEVENTS = 2;
    private static final long PATIENCE_S = 30;

    private final int payloadBytes;
    private final List<Channel> channels = new CopyOnWriteArrayList<>();
    private final List<Integer> ports = new ArrayList<>();
    private final AtomicLong built = new AtomicLong();
    private final AtomicLong longestPauseNs = new AtomicLong();
    private final Semaphore arrived = new Semaphore(0);
    /** One for each source, with a permit for each event that it may send; none if they send flat out. */
    private final List<Semaphore> triggers;

    private volatile long lastArrivalNs;
    private volatile @Nullable Exception failure;
    private volatile boolean closed;

    private interface Task {
        void run() throws Exception;
    }

    public Load(int payloadBytes) throws IOException {
        this(payloadBytes, List.of());
    }

    private Load(int payloadBytes, List<Semaphore> triggers) throws IOException {
        this.payloadBytes = payloadBytes;
        this.triggers = triggers;
        for (int source = 0; source < 2; source++) {
            ServerSocketChannel listener =
                    ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            channels.add(listener);
            ports.add(listener.socket().getLocalPort());
            int index = source;
            spawn(() -> feed(listener.accept(), index));
        }
        ports.add(Bench.freePort());
        spawn(this::drain);
    }

    /** Its sources greet, and then send only what {@link #delayOfOneEventNs} asks for. */
    public static Load silent(int payloadBytes) throws IOException {
        return new Load(payloadBytes, List.of(new Semaphore(0), new Semaphore(0)));
    }

    /** Has both sources send one event, and waits for the client to get it. */
    public long delayOfOneEventNs() throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        triggers.forEach(Semaphore::release);
        if (!arrived.tryAcquire(PATIENCE_S, TimeUnit.SECONDS)) {
            throw new IOException("the event after number " + built() + " does not come out");
        }
        return lastArrivalNs - startNs;
    }

    /** The longest time for which the client got no buffer, since the last call. */
    public long takeLongestPauseNs() {
        return Math.max(longestPauseNs.getAndSet(0), System.nanoTime() - lastArrivalNs);
    }

    /** The two sources' ports, and the one on which the combiner is to serve. */
    public List<Integer> ports() {
        return ports;
    }

    /** How many events have been checked. Throws if one was wrong. */
    public long built() throws IOException {
        if (failure != null) {
            throw new IOException("the load failed: " + failure, failure);
        }
        return built.get();
    }

    private void spawn(Task task) {
        Thread thread = new Thread(() -> {
            try {
                task.run();
            } catch (Exception e) {
                failure = closed ? null : e;
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    /** An MBS buffer of variable size, filled with numbered events of two subevents. */
    public static ByteBuffer bufferOfEvents(int payloadBytes, int firstProcId) {
        return bufferOfEvents(payloadBytes, firstProcId, BUFFER_BYTES);
    }

    private static ByteBuffer bufferOfEvents(int payloadBytes, int firstProcId, int bufferBytes) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(bufferBytes)
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(HEADER_BYTES);
        int size = eventBytes(SUBEVENTS, payloadBytes);
        while (buffer.remaining() >= size) {
            buffer.putInt((size - 8) / 2).putInt(Mbs.TYPE_10_1).putInt(1 << 16).putInt(buffer.position() / size);
            for (int i = 0; i < SUBEVENTS; i++) {
                buffer.putInt((payloadBytes + 4) / 2)
                        .putInt(Mbs.TYPE_10_1)
                        .putInt(firstProcId + i)
                        .put(new byte[payloadBytes]);
            }
        }
        int used = buffer.position() - HEADER_BYTES;
        return buffer.flip()
                .putInt(0, used / 2)
                .putInt(4, 0x10064)
                .putInt(16, used / size)
                .putInt(32, 1)
                .putInt(40, used / 2);
    }

    public static int eventBytes(int subevents, int payloadBytes) {
        return Mbs.EVENT_HEADER_BYTES + subevents * (Mbs.SUBEVENT_HEADER_BYTES + payloadBytes);
    }

    private void feed(SocketChannel client, int source) throws IOException, InterruptedException {
        channels.add(client);
        client.write(ByteBuffer.allocate(16)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(0, 1)
                .putInt(4, BUFFER_BYTES + HEADER_BYTES)
                .putInt(8, 1));
        int size = eventBytes(SUBEVENTS, payloadBytes);
        boolean flatOut = triggers.isEmpty();
        ByteBuffer buffer =
                bufferOfEvents(payloadBytes, source * SUBEVENTS, flatOut ? BUFFER_BYTES : HEADER_BYTES + size);
        client.socket().setTcpNoDelay(!flatOut);
        int number = 1;
        while (!closed) {
            if (!flatOut) {
                triggers.get(source).acquire();
            }
            // The number goes into the event's last word too, so that the client can see whose data it got.
            for (int at = HEADER_BYTES; at < buffer.limit(); at += size, number++) {
                buffer.putInt(at + 12, number).putInt(at + size - 4, number);
            }
            client.write(buffer.rewind());
        }
    }

    private void drain() throws IOException, InterruptedException {
        SocketChannel combiner = connect();
        ByteBuffer header = ByteBuffer.allocateDirect(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer events = ByteBuffer.allocateDirect(1 << 23).order(ByteOrder.LITTLE_ENDIAN);
        readFully(combiner, header, 16);
        int size = eventBytes(2 * SUBEVENTS, payloadBytes);
        int lastOfFirstSource = eventBytes(SUBEVENTS, payloadBytes) - 4;
        int expected = 1;
        while (!closed) {
            readFully(combiner, header, HEADER_BYTES);
            readFully(combiner, events, 2 * header.getInt(40));
            for (int at = 0; at < events.limit(); at += size, expected++) {
                if (8 + 2 * events.getInt(at) != size
                        || events.getInt(at + 12) != expected
                        || events.getInt(at + lastOfFirstSource) != expected
                        || events.getInt(at + size - 4) != expected) {
                    throw new IOException("event " + expected + " is missing or wrong");
                }
            }
            noteArrival(events.limit() / size);
        }
    }

    private void noteArrival(int events) {
        long nowNs = System.nanoTime();
        longestPauseNs.accumulateAndGet(nowNs - lastArrivalNs, Math::max);
        lastArrivalNs = nowNs;
        built.addAndGet(events);
        if (!triggers.isEmpty()) {
            arrived.release(events);
        }
    }

    private SocketChannel connect() throws IOException, InterruptedException {
        while (true) {
            try {
                SocketChannel channel =
                        SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), ports.get(2)));
                channels.add(channel);
                return channel;
            } catch (IOException e) {
                if (closed) {
                    throw e;
                }
                Thread.sleep(5);
            }
        }
    }

    private static void readFully(SocketChannel from, ByteBuffer into, int bytes) throws IOException {
        into.clear().limit(bytes);
        while (into.hasRemaining()) {
            if (from.read(into) < 0) {
                throw new EOFException("the combiner closed its server");
            }
        }
    }

    @Override
    public void close() throws IOException {
        closed = true;
        triggers.forEach(Semaphore::release);
        for (Channel channel : channels) {
            channel.close();
        }
    }
}
