package dabc.socket.internal.connection;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.socket.Connections;
import dabc.socket.Hello;
import dabc.socket.Wire;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection between two ports, on any {@link Wire}. The receiving end posts its buffers and grants a
 * credit for each, so a wire is always read, and heartbeats pass even when the data is held up. A broken connection is
 * made again for as long as it takes.
 */
public final class Connection extends Transport {
    /** What a connection needs from its device. */
    public interface Exchange {
        CompletableFuture<Wire> dial(int peer, String channel, int bufferSize);

        void expect(int peer, String channel, Connection port);

        void forget(Connection port);
    }

    private static final Duration TICK = Duration.ofMillis(50);
    private static final int HEARTBEAT_TICKS = 10;
    private static final int TIMEOUT_TICKS = 100;
    private static final int REDIAL_TICKS = 4;

    /** How long a halting end waits for the other to say goodbye, or to come back. */
    private static final int GRACE_TICKS = 60;

    private static final int BATCH_BYTES = 512 << 10;
    private static final int USUAL_RECEIVE_BYTES = 1 << 20;

    private final Exchange exchange;
    private final Setting<Integer> peer = setting(Connections.PEER);
    private final Setting<String> peerName = setting(Connections.PEER_NAME);
    private final Setting<String> channel = setting(Connections.CHANNEL);
    private final Setting<Boolean> dials = setting(Connections.DIALS);

    private final Setting<Integer> bufferSize = setting(Connections.BUFFER_SIZE);
    private final Setting<Integer> receiveBuffers = setting(Connections.RECEIVE_BUFFERS);
    private final Setting<Boolean> notices = setting(Connections.NOTICES);
    private final Gauge<Boolean> connected =
            publish(new Gauge<>(Connections.IS_CONNECTED, false, "", "Whether the connection stands"));
    private final Gauge<String> problem = publish(new Gauge<>(Connections.LAST_PROBLEM, "", "", "Why it last did not"));
    private final Counter breaks = counter("Breaks", "", "How often the connection was lost");
    private final Counter inDoubt = counter("BuffersInDoubt", "buffers", "Buffers that were under way at a break");
    private final Counter unsent =
            counter("BuffersUnsent", "buffers", "Buffers that were given up without a connection");
    private final Alarm away = alarm("Disconnected", "The other node cannot be reached");
    private final Timer ticker = timer(this::tick);
    private final Wire.Owner owner = new Owner();

    /** The latest wire that the device has made; the only field that other threads change. */
    private final AtomicReference<@Nullable Wire> offered = new AtomicReference<>();

    private final ArrayDeque<Buffer> arrived = new ArrayDeque<>();
    private final Buffer[] batch = new Buffer[Wire.LARGEST_BATCH];
    private @Nullable InputPort in;
    private @Nullable OutputPort out;
    private @Nullable Pool pool;
    private @Nullable Pool noticePool;
    private @Nullable Wire wire;
    private @Nullable CompletableFuture<Void> dialling;
    private Credits credits = new Credits();
    private int batchCount;
    private long batchBytes;
    private int ticksUnheard;
    private int ticksUnspoken;
    private int ticksHalting;
    private int ticksHeldUp;
    private long eventsLost;
    private volatile boolean pollRequested;
    private volatile boolean closed;
    private boolean everConnected;
    private boolean leaving;

    // What the module has been told. It hears of a break after all that came before it, and before the next connection.
    private boolean toldConnected;
    private boolean breakUntold;
    private boolean closeAsked;
    private boolean toldClosed;

    public Connection(Exchange exchange) {
        this.exchange = exchange;
    }

    @Override
    public void configure() {
        if (notices.get() && !(servesInput() && servesOutput())) {
            throw notices.problem("Notices needs a bidirectional port");
        }
        if (servesOutput()) {
            in = fromModule();
        }
        if (servesInput()) {
            out = toModule();
            int usual = Math.max(8, Math.min(256, USUAL_RECEIVE_BYTES / bufferSize.get()));
            pool = privatePool(bufferSize.get(), receiveBuffers.get() > 0 ? receiveBuffers.get() : usual);
        }
        if (notices.get()) {
            noticePool = privatePool(1, 2);
        }
    }

    @Override
    public void open() {
        explain(dials.get() ? "it has not answered yet" : "it has not called");
        if (!dials.get()) {
            exchange.expect(peer.get(), channel.get(), this);
        }
        ticker.every(TICK);
    }

    /** Any thread. */
    public Optional<String> refusal(Hello hello) {
        if (hello.bufferSize() == bufferSize.get()) {
            return closed ? Optional.of("it has closed this connection") : Optional.empty();
        }
        String reason = "BufferSize is " + hello.bufferSize() + " on node " + hello.from() + " and " + bufferSize.get()
                + " on node " + hello.to() + ", but must be equal";
        explain(reason);
        return Optional.of(reason);
    }

    /** Any thread. */
    public void offer(Wire fresh) {
        Optional.ofNullable(offered.getAndSet(fresh)).ifPresent(Wire::close);
        if (closed) {
            Optional.ofNullable(offered.getAndSet(null)).ifPresent(Wire::close);
        }
    }

    private void explain(String reason) {
        problem.set("no connection with " + (peerName.get().isEmpty() ? "node " + peer.get() : peerName.get()) + ": "
                + reason);
    }

    private void tick() {
        ticksUnheard++;
        ticksUnspoken++;
        ticksHalting += isHalting() ? 1 : 0;
        boolean heldUp = notices.get() && wire != null && (leaving || (isHalting() && credits.available() == 0));
        ticksHeldUp = heldUp ? ticksHeldUp + 1 : 0;
        if (ticksHeldUp >= GRACE_TICKS / 2) {
            leaving = true;
            drop("it does not take part in the halt");
        } else if (wire != null && offered.get() != null) {
            drop("it has called again");
        } else if (wire != null && ticksUnheard >= TIMEOUT_TICKS) {
            drop("nothing was heard for " + TICK.multipliedBy(TIMEOUT_TICKS).toSeconds() + " s");
        }
        if (wire == null && !closed && !breakUntold) {
            connect();
        }
        if (pollRequested) {
            poll();
        }
        write();
    }

    private void connect() {
        Wire fresh = offered.getAndSet(null);
        if (fresh != null) {
            begin(fresh);
        } else if (dials.get() && ticksUnspoken >= REDIAL_TICKS && (dialling == null || dialling.isDone())) {
            ticksUnspoken = 0;
            dialling = exchange.dial(peer.get(), channel.get(), bufferSize.get())
                    .thenAccept(this::offer)
                    .exceptionally(failure -> {
                        explain(DabcException.describe(failure));
                        return null;
                    });
        }
    }

    private void begin(Wire fresh) {
        wire = fresh;
        credits = new Credits();
        ticksUnheard = 0;
        ticksUnspoken = HEARTBEAT_TICKS;
        try {
            fresh.open(owner);
            everConnected = true;
            connected.set(true);
            away.clear();
            post();
        } catch (IOException e) {
            drop(DabcException.describe(e));
        }
    }

    private void post() throws IOException {
        if (pool != null && wire != null) {
            for (Buffer empty = pool.take(); empty != null; empty = pool.take()) {
                wire.post(empty);
                credits.posted();
            }
        }
    }

    private void poll() {
        pollRequested = false;
        try {
            if (wire != null) {
                wire.poll();
            }
        } catch (IOException e) {
            drop(DabcException.describe(e));
        }
    }

    private void drop(String reason) {
        Wire old = wire;
        if (old == null) {
            return;
        }
        wire = null;
        old.close();
        connected.set(false);
        breakUntold = toldConnected;
        boolean inOrder = credits.heardGoodbye() || closed;
        explain(inOrder ? "it has closed the connection" : reason);
        // One that only receives has seen the end of its data.
        closed |= leaving || (inOrder && in == null);
        if (!inOrder) {
            breaks.increment();
        }
        if (notices.get()) {
            log().debug(problem.get());
            if (!toldConnected) {
                releaseArrived();
            }
            releaseBatch();
        } else {
            inDoubt.add(credits.unacknowledged());
            if (!inOrder || credits.unacknowledged() > 0) {
                away.raise("There is " + problem.get() + "; " + credits.unacknowledged()
                        + " buffers may not have arrived");
            }
        }
    }

    @Override
    public void process() {
        if (pollRequested) {
            poll();
        }
        deliver();
        try {
            post();
        } catch (IOException e) {
            drop(DabcException.describe(e));
        }
        gather();
        if (in == null && closed && arrived.isEmpty()) {
            endOfData();
        }
    }

    private void deliver() {
        if (out == null || toldClosed) {
            return;
        }
        if (noticePool != null && wire != null && !toldConnected) {
            toldConnected = notice(Connections.CONNECTED);
            if (!toldConnected) {
                return;
            }
        }
        while (!arrived.isEmpty() && out.canSend()) {
            out.send(arrived.remove());
        }
        if (noticePool != null && wire == null && arrived.isEmpty()) {
            if (closeAsked && closed) {
                toldClosed = notice(Connections.CLOSED);
            } else if (breakUntold && notice(Connections.DISCONNECTED)) {
                breakUntold = false;
                toldConnected = false;
            }
        }
    }

    private boolean notice(int type) {
        Buffer buffer = requireNonNull(noticePool).take(0);
        if (buffer != null) {
            buffer.setType(type);
            requireNonNull(out).send(buffer);
        }
        return buffer != null;
    }

    private void gather() {
        boolean hopeless = wire == null && (notices.get() || ticksHalting >= GRACE_TICKS);
        boolean discarding = hopeless || (notices.get() && credits.saidGoodbye());
        while (in != null
                && (discarding || (wire != null && batchCount < Math.min(batch.length, credits.available())))
                && in.canReceive()) {
            Buffer buffer = in.receive();
            if (notices.get() && buffer.type() == Connections.CLOSED) {
                buffer.release();
                leave();
            } else if (discarding) {
                giveUp(buffer);
            } else {
                add(buffer);
            }
            if (batchCount == batch.length || batchBytes >= BATCH_BYTES) {
                write();
            }
        }
    }

    private void add(Buffer buffer) {
        int size = buffer.size();
        int headerSize = buffer.header().remaining();
        if (size > bufferSize.get() || headerSize > Connections.LARGEST_HEADER_BYTES) {
            giveUp(buffer);
            throw new DabcException("a buffer of " + size + " bytes with a header of " + headerSize
                    + " does not fit the connection's BufferSize of " + bufferSize.get() + " and header of "
                    + Connections.LARGEST_HEADER_BYTES);
        }
        batch[batchCount++] = buffer;
        batchBytes += size;
    }

    private void giveUp(Buffer buffer) {
        unsent.increment();
        eventsLost += buffer.events();
        buffer.release();
    }

    private void leave() {
        closeAsked = true;
        leaving = true;
        if (wire == null) {
            closed = true;
            wakeUp();
        }
    }

    @Override
    public void endOfBatch() {
        write();
    }

    private void write() {
        Wire now = wire;
        if (now == null || !now.canSend()) {
            return;
        }
        // What was gathered for a connection that broke waits for the credits of the next.
        int count = batchCount <= credits.available() ? batchCount : credits.available();
        // An end that only sends takes the other's goodbye to mean that no more is wanted.
        boolean answering = credits.heardGoodbye() && (in == null || out == null || notices.get());
        boolean goodbye = !credits.saidGoodbye() && ((leaving && count == batchCount) || answering);
        try {
            if (count > 0 || goodbye || credits.areDue() || ticksUnspoken >= HEARTBEAT_TICKS) {
                ticksUnspoken = 0;
                long word = credits.wordAfter(count, goodbye);
                try {
                    now.send(batch, count, word);
                } finally {
                    batchCount -= count;
                    System.arraycopy(batch, count, batch, 0, batchCount);
                    batchBytes = 0;
                }
                wakeUp();
            }
            if (credits.saidGoodbye()
                    && credits.heardGoodbye()
                    && now.canSend()
                    && (notices.get() || credits.unacknowledged() == 0)) {
                drop("");
                wakeUp();
            }
        } catch (IOException e) {
            drop(DabcException.describe(e));
            wakeUp();
        }
    }

    @Override
    public boolean finish() {
        if (in != null || ticksHalting >= GRACE_TICKS) {
            leaving = true;
        }
        if (in == null) {
            process();
        }
        write();
        // A goodbye must reach a peer that is yet to connect, or it would wait for data that never comes.
        boolean awaited = !closed && !notices.get() && (batchCount > 0 || !everConnected) && ticksHalting < GRACE_TICKS;
        if (wire != null || awaited || (!arrived.isEmpty() && !notices.get())) {
            return false;
        }
        closed = true;
        return true;
    }

    private void releaseBatch() {
        while (batchCount > 0) {
            giveUp(batch[--batchCount]);
        }
        batchBytes = 0;
    }

    private void releaseArrived() {
        while (!arrived.isEmpty()) {
            giveUp(arrived.remove());
        }
    }

    @Override
    public void close() {
        closed = true;
        exchange.forget(this);
        Optional.ofNullable(offered.getAndSet(null)).ifPresent(Wire::close);
        drop("");
        releaseBatch();
        releaseArrived();
        if (!notices.get() && unsent.get() > 0) {
            throw new DabcException(eventsLost + " events in " + unsent.get() + " buffers were not passed on; there is "
                    + problem.get());
        }
    }

    private final class Owner implements Wire.Owner {
        @Override
        public SelectionKey watch(SelectableChannel selectable, int operations) throws IOException {
            return Connection.this.watch(selectable, operations, Connection.this::poll);
        }

        @Override
        public void requestPoll() {
            pollRequested = true;
            wakeUp();
        }

        @Override
        public void received(Buffer buffer) {
            credits.received();
            arrived.add(buffer);
        }

        @Override
        public void receivedWord(long word) {
            credits.take(word);
        }

        @Override
        public void heard() {
            ticksUnheard = 0;
        }
    }
}
