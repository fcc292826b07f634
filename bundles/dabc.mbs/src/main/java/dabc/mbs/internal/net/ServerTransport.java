package dabc.mbs.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.Hello;
import dabc.mbs.internal.format.Layout;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/**
 * An MBS server for many clients. A transport server holds the run up rather than lose an event. A stream server
 * samples: each client gets what it has room for, from copies, so that none can hold the module's buffers.
 */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.SERVER)
public final class ServerTransport extends Transport {
    public static final Key<Boolean> DELIVER_ALL =
            Key.ofBoolean("MbsDeliverAll", false, "A stream server waits for its clients, as a transport server does");
    public static final Key<Integer> MOST_CLIENTS = Key.ofInt(
                    "MbsClientLimit", 32, "Clients beyond this number are turned away")
            .range(1, 1024);

    /** So much is gathered into one write, unless the thread runs out of work first. */
    private static final int BATCH_BYTES = 896 << 10;

    /** How many buffers wait for a stream client, so that one that keeps up on average misses nothing. */
    private static final int BACKLOG = 32;

    private static final int SAMPLE_POOL_BYTES = 8 << 20;
    private static final int LEAST_ANNOUNCED_BYTES = 1 << 20;
    private static final int KIB = 1024;
    private static final Duration TICK = Duration.ofMillis(250);

    /** At DoHalt, a client that still holds data up after this time is given up, so that the files get theirs in time. */
    private static final long LAST_DATA_NS = 3_000_000_000L;

    private static final long SAMPLE_STALL_NS = 250_000_000L;

    private final Frames frames = new Frames(fromModule());
    private final Setting<String> kind = setting(Mbs.SERVER_KIND);
    private final Setting<String> address = setting(Mbs.SERVER_ADDRESS);
    private final Setting<Integer> bufferSize = setting(Mbs.BUFFER_SIZE);
    private final Setting<Boolean> deliverAll = setting(DELIVER_ALL);
    private final Setting<Integer> mostClients = setting(MOST_CLIENTS);
    private final Gauge<Integer> listeningPort =
            publish(new Gauge<>("ListeningPort", 0, "", "The port that the server has"));
    private final Gauge<Integer> clientCount = publish(new Gauge<>("Clients", 0, "", "Connected clients"));
    private final Counter offered = counter(
            "EventsOffered", Counter.Kind.DELIVERED, "events", "Events that were queued for at least one client");
    private final Counter unwanted = counter(
            "EventsNotOffered",
            Counter.Kind.LEFT_OUT,
            "events",
            "Events that no client was there for, or had room for");
    private final Counter served = counter("EventsServed", "events", "Events written to clients, summed over them");
    private final Counter missed = counter(
            "EventsMissed",
            Counter.Kind.NOTED,
            "events",
            "Events queued for a client that left or stalled, summed over them");
    private final Counter oversized = counter(
            "EventsTooLarge",
            Counter.Kind.LOST,
            "events",
            "Events that a server which is to deliver all could not fit into its buffers");
    private final Alarm tooLarge =
            alarm("EventTooLarge", "An event does not fit the buffers that the server has announced");
    private final Timer tick = timer(this::onTick);
    private final Timer acceptAgain = timer(this::resumeAccepting);
    private final List<Client> clients = new ArrayList<>();

    /** Empty outboxes for reuse; and first, if there is one, that of the last client, with what it did not get. */
    private final ArrayDeque<Outbox> spare = new ArrayDeque<>();

    private @Nullable Setting<Integer> port;
    private @Nullable Pool samples;
    private @Nullable SelectionKey listener;
    private Hello hello = new Hello(false, 0, 1, false);
    private ByteBuffer zeros = ByteBuffer.allocate(0);
    private long endingSinceNs;
    private boolean ending;

    @Override
    public void configure() {
        declareFormat(Mbs.FORMAT);
        port = setting(Sockets.portKey(kind.get()).listens(Key.Protocol.TCP, Mbs.SERVER_ADDRESS));
        boolean fixed = kind.get().startsWith("Old");
        int needed = bufferSize.get() + Layout.HEADER_BYTES;
        // ucesb wants whole KiB.
        hello = new Hello(false, Math.max(fixed ? 0 : LEAST_ANNOUNCED_BYTES, (needed + KIB - 1) / KIB * KIB), 1, fixed);
        if (Sockets.isStream(kind.get()) && !deliverAll.get()) {
            samples = privatePool(
                    bufferSize.get(), Math.max(4, Math.min(4 * BACKLOG, SAMPLE_POOL_BYTES / bufferSize.get())));
        }
    }

    @Override
    public void open() throws IOException {
        Setting<Integer> wanted = requireNonNull(port);
        boolean everywhere = address.get().isEmpty();
        InetSocketAddress local =
                everywhere ? new InetSocketAddress(wanted.get()) : new InetSocketAddress(address.get(), wanted.get());
        if (local.isUnresolved()) {
            throw address.problem("unknown host " + address.get());
        }
        ServerSocketChannel channel = ServerSocketChannel.open();
        try {
            channel.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                    .bind(local)
                    .configureBlocking(false);
            listener = watch(channel, SelectionKey.OP_ACCEPT, () -> accept(channel));
        } catch (IOException e) {
            channel.close();
            throw wanted.problem("cannot listen on port " + wanted.get() + (everywhere ? "" : " of " + address.get())
                    + ": " + DabcException.describe(e));
        }
        zeros = ByteBuffer.allocateDirect(hello.fixedSize() ? hello.bufferBytes() - Layout.HEADER_BYTES : 0);
        listeningPort.set(((InetSocketAddress) channel.getLocalAddress()).getPort());
        log().info("MBS " + kind.get() + " server on " + (everywhere ? "all interfaces, port " : address.get() + ":")
                + listeningPort.get());
    }

    private void accept(ServerSocketChannel server) throws IOException {
        SocketChannel channel;
        try {
            channel = server.accept();
        } catch (IOException e) {
            // Out of file descriptors, most likely. The listener stays ready, so it must rest.
            log().warn("Cannot accept a client: " + DabcException.describe(e));
            requireNonNull(listener).interestOps(0);
            acceptAgain.after(TICK);
            return;
        }
        if (channel == null) {
            return;
        }
        try {
            if (clients.size() >= mostClients.get()) {
                throw new IOException("the MbsClientLimit of " + mostClients.get() + " is reached");
            }
            greet(channel);
        } catch (IOException e) {
            log().warn("A client was turned away: " + DabcException.describe(e));
            channel.close();
        }
    }

    private void resumeAccepting() {
        requireNonNull(listener).interestOps(SelectionKey.OP_ACCEPT);
    }

    private void greet(SocketChannel channel) throws IOException {
        channel.write(hello.encode());
        Sockets.prepare(channel);
        Client client = new Client(
                channel, spare.isEmpty() ? new Outbox(zeros) : spare.element(), Sockets.isStream(kind.get()));
        client.setKey(watch(channel, SelectionKey.OP_READ, () -> onReady(client)));
        spare.poll();
        clients.add(client);
        clientCount.set(clients.size());
        log().info("The client " + client.name + " has connected");
    }

    private void onReady(Client client) {
        try {
            if (!client.onReady()) {
                drop(client, "has left");
                return;
            }
        } catch (IOException e) {
            drop(client, "is lost: " + DabcException.describe(e));
            return;
        }
        flush(client);
    }

    @Override
    public void process() {
        if (isHalting()) {
            beginEnding();
        }
        while (samples != null || allHaveRoom()) {
            Buffer frame = frames.next(bufferSize.get());
            if (frame == null) {
                return;
            }
            int events = frame.events();
            Counter refused = samples == null && frame.size() > room() ? oversized : unwanted;
            (offer(frame) ? offered : refused).add(events);
        }
    }

    private int room() {
        return hello.bufferBytes() - Layout.HEADER_BYTES;
    }

    private boolean allHaveRoom() {
        for (int i = clients.size() - 1; i >= 0; i--) {
            if (isBatchFull(clients.get(i).outbox)) {
                flush(clients.get(i));
            }
        }
        for (int i = 0; i < clients.size(); i++) {
            if (isBatchFull(clients.get(i).outbox)) {
                return false;
            }
        }
        return !clients.isEmpty() || isHalting();
    }

    private static boolean isBatchFull(Outbox outbox) {
        return outbox.isFull() || outbox.bytes() >= BATCH_BYTES;
    }

    /** Takes the frame over, and says whether any client will get it. */
    private boolean offer(Buffer frame) {
        boolean fits = frame.size() <= room();
        if (!fits) {
            tooLarge.raise("Events of more than " + room() + " bytes are not served; raise the port's BufferSize");
        }
        Buffer shared = null;
        for (int i = 0; fits && i < clients.size(); i++) {
            Outbox outbox = clients.get(i).outbox;
            if (samples == null || outbox.size() < BACKLOG) {
                shared = shared != null ? shared : samples == null ? frame.share() : copy(frame, samples);
                if (shared != null) {
                    outbox.add(shared.share());
                }
            }
        }
        frame.release();
        if (shared != null) {
            shared.release();
        }
        return shared != null;
    }

    private @Nullable Buffer copy(Buffer frame, Pool pool) {
        Buffer copy = pool.take(frame.size());
        if (copy == null) {
            // Stalled clients hold all copies. Each keeps only the one that it may have begun to receive.
            long longAgoNs = System.nanoTime() - SAMPLE_STALL_NS;
            for (int i = 0; i < clients.size(); i++) {
                missed.add(
                        clients.get(i).isStalledSince(longAgoNs)
                                ? clients.get(i).outbox.dropAllBut(1)
                                : 0);
            }
            return null;
        }
        copy.data().put(0, frame.data(), frame.data().position(), frame.size());
        copy.setEvents(frame.events());
        return copy;
    }

    @Override
    public void endOfBatch() {
        for (int i = clients.size() - 1; i >= 0; i--) {
            flush(clients.get(i));
        }
    }

    private void flush(Client client) {
        try {
            int events = client.flush();
            if (events > 0) {
                served.add(events);
                wakeUp();
            }
        } catch (IOException e) {
            drop(client, "is lost: " + DabcException.describe(e));
        }
    }

    private void drop(Client client, String what) {
        clients.remove(client);
        clientCount.set(clients.size());
        log().info("The client " + client.name + " " + what);
        if (samples == null && clients.isEmpty() && !isHalting()) {
            client.outbox.rewind();
            spare.addFirst(client.outbox);
        } else {
            missed.add(client.outbox.dropAllBut(0));
            spare.addLast(client.outbox);
        }
        try {
            client.close();
        } catch (IOException e) {
            log().debug("Closing " + client.name + ": " + DabcException.describe(e));
        }
        wakeUp();
    }

    private void beginEnding() {
        if (!ending) {
            ending = true;
            endingSinceNs = System.nanoTime();
            tick.every(TICK);
        }
    }

    private void onTick() {
        long longAgoNs = System.nanoTime() - (samples == null ? LAST_DATA_NS : SAMPLE_STALL_NS);
        if (endingSinceNs - longAgoNs < 0) {
            for (Client client : List.copyOf(clients)) {
                if (samples == null ? client.outbox.size() > 0 : client.isStalledSince(longAgoNs)) {
                    drop(client, "is too slow for the last data, and is given up");
                }
            }
        }
    }

    @Override
    public boolean finish() {
        if (samples != null) {
            beginEnding();
        }
        endOfBatch();
        boolean keptForNextClient = !spare.isEmpty() && spare.element().size() > 0 && !isHalting();
        boolean done = frames.isEmpty()
                && !keptForNextClient
                && clients.stream().allMatch(client -> client.outbox.size() == 0);
        if (done) {
            // Closing is the only way in which MBS says that the data has ended.
            List.copyOf(clients).forEach(client -> drop(client, "has had the last data"));
        }
        return done;
    }

    @Override
    public void close() throws IOException {
        List.copyOf(clients).forEach(client -> drop(client, "is disconnected"));
        spare.forEach(outbox -> missed.add(outbox.dropAllBut(0)));
        if (listener != null) {
            listener.channel().close();
            String account = served.get() + " events served";
            long undelivered = unwanted.get() + missed.get();
            if (samples == null && undelivered > 0) {
                log().warn(account + "; " + undelivered + " were not delivered, for want of a client that took them");
            } else {
                log().info(account + (samples == null ? "" : " as samples of " + (offered.get() + unwanted.get())));
            }
        }
    }
}
