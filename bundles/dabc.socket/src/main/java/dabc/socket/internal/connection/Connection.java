package dabc.socket.internal.connection;

import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.Patience;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.socket.Connections;
import dabc.socket.Hello;
import dabc.socket.Wire;
import dabc.socket.WireMemory;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.time.Duration;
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
    private static final Duration TICK = Duration.ofMillis(50);
    private static final int HEARTBEAT_TICKS = 10;
    private static final int TIMEOUT_TICKS = 100 * Patience.factor();
    private static final int REDIAL_TICKS = 4;

    /** How long a halting end waits for the other to say goodbye, or to come back. */
    private static final int GRACE_TICKS = 60 * Patience.factor();

    private static final int USUAL_RECEIVE_BYTES = 1 << 20;

    private final Exchange exchange;
    private final WireMemory memory;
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
    private final Alarm away = alarm("Disconnected", "The other node cannot be reached");
    private final Timer ticker = timer(this::tick);
    private final Wire.Owner owner = new Owner();

    /** The latest wire that the device has made; the only field that other threads change. */
    private final AtomicReference<@Nullable Wire> offered = new AtomicReference<>();

    // The kinds of the account's counters depend on settings, so configure() makes these three.
    @SuppressWarnings("NullAway.Init")
    private ConnectionAccount account;

    @SuppressWarnings("NullAway.Init")
    private Inbox inbox;

    @SuppressWarnings("NullAway.Init")
    private Outbox outbox;

    private @Nullable InputPort in;
    private @Nullable Wire wire;
    private @Nullable CompletableFuture<Void> dialling;
    private Credits credits = new Credits();
    private int ticksUnheard;
    private int ticksUnspoken;
    private int ticksHalting;
    private int ticksHeldUp;
    private volatile boolean pollRequested;
    private volatile boolean closed;
    private boolean everConnected;
    private boolean leaving;

    public Connection(Exchange exchange, WireMemory memory) {
        this.exchange = exchange;
        this.memory = memory;
    }

    @Override
    public void configure() {
        if (notices.get() && !(servesInput() && servesOutput())) {
            throw notices.problem("Notices needs a bidirectional port");
        }
        account = new ConnectionAccount(notices.get(), servesInput());
        account.counters().forEach(this::publish);
        account.declareRoutes(declareAccount(), exchange.self(), peer.get(), channel.get());
        inbox = new Inbox(account);
        outbox = new Outbox(memory, account);
        if (servesOutput()) {
            in = fromModule();
        }
        int spare = memory.spareBuffers();
        if (servesInput()) {
            int usual = Math.max(8, Math.min(256, USUAL_RECEIVE_BYTES / bufferSize.get()));
            int buffers = spare + (receiveBuffers.get() > 0 ? receiveBuffers.get() : usual);
            inbox.receiveInto(privatePool(bufferSize.get(), buffers), buffers, spare);
            inbox.deliverTo(toModule(), notices.get() ? privatePool(1, 2) : null);
        } else if (spare > 0) {
            inbox.receiveInto(privatePool(1, spare), spare, spare);
        }
    }

    @Override
    public void open() {
        inbox.prepare(memory);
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
        if (wire == null && !closed && !inbox.owesNoticeOfBreak()) {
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
            inbox.begin();
            inbox.post(fresh, credits);
        } catch (IOException e) {
            drop(DabcException.describe(e));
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
        inbox.broke();
        boolean inOrder = credits.heardGoodbye() || closed;
        explain(inOrder ? "it has closed the connection" : reason);
        // One that only receives has seen the end of its data.
        closed |= leaving || (inOrder && in == null);
        if (!inOrder) {
            account.breaks.increment();
        }
        if (notices.get()) {
            log().debug(problem.get());
            outbox.giveUp();
        } else {
            account.inDoubt.add(credits.unacknowledged());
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
        inbox.deliver(wire != null, closed);
        try {
            if (wire != null) {
                inbox.post(wire, credits);
            }
        } catch (IOException e) {
            drop(DabcException.describe(e));
        }
        gather();
        if (in == null && closed && inbox.isEmpty()) {
            endOfData();
        }
    }

    private void gather() {
        outbox.retry();
        boolean hopeless = wire == null && (notices.get() || ticksHalting >= GRACE_TICKS);
        boolean discarding = hopeless || (notices.get() && credits.saidGoodbye());
        while (in != null && (discarding || (wire != null && outbox.hasRoom(credits))) && in.canReceive()) {
            Buffer buffer = in.receive();
            if (notices.get() && buffer.type() == Connections.CLOSED) {
                buffer.release();
                leave();
            } else if (discarding) {
                account.giveUp(buffer);
            } else {
                outbox.add(buffer, bufferSize.get());
            }
            if (outbox.isWorthSending()) {
                write();
            }
        }
    }

    private void leave() {
        inbox.closeWasAsked();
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
        int count = Math.min(outbox.count(), credits.available());
        // An end that only sends takes the other's goodbye to mean that no more is wanted.
        boolean answering = credits.heardGoodbye() && (in == null || !servesInput() || notices.get());
        boolean goodbye = !credits.saidGoodbye() && ((leaving && count == outbox.count()) || answering);
        try {
            if (count > 0 || goodbye || credits.areDue() || ticksUnspoken >= HEARTBEAT_TICKS) {
                ticksUnspoken = 0;
                outbox.send(now, count, credits.wordAfter(count, goodbye));
                wakeUp();
            }
            if (credits.saidGoodbye()
                    && credits.heardGoodbye()
                    && now.isFlushed()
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
        boolean awaited =
                !closed && !notices.get() && (outbox.count() > 0 || !everConnected) && ticksHalting < GRACE_TICKS;
        if (wire != null || awaited || (!inbox.isEmpty() && !notices.get())) {
            return false;
        }
        closed = true;
        return true;
    }

    @Override
    public void close() {
        closed = true;
        exchange.forget(this);
        Optional.ofNullable(offered.getAndSet(null)).ifPresent(Wire::close);
        drop("");
        outbox.giveUp();
        inbox.giveUp();
        if (!notices.get() && account.hasUnsent()) {
            throw new DabcException(account.unsent() + " were not passed on; there is " + problem.get());
        }
    }

    private final class Owner implements Wire.Owner {
        @Override
        public int poolSize() {
            return inbox.poolSize();
        }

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
            inbox.add(buffer);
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
