package dabc.mbs.internal.net;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Part;
import dabc.core.Patience;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.event.file.Intake;
import dabc.mbs.Mbs;
import dabc.mbs.internal.format.ServerDecoder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Reads an MBS transport or stream server. It connects again, for as long as it takes, while an alarm stands. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.CLIENT)
public final class ClientTransport extends Transport {
    private static final Duration RETRY_DELAY = Duration.ofMillis(250);

    /** For the connection, and again for the server's hello. */
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(5);

    /** At DoHalt, what is under way is still read: until the socket is empty after this time, or up to more than it can have held. */
    private static final Duration LAST_BYTES_TIMEOUT = Duration.ofMillis(200);

    private static final long LAST_BYTES = (8 << 20) + ReadAhead.CAPACITY_BYTES;

    /** Nodes that are halted together do not halt at one moment, so a server may close just before this node's DoHalt. */
    private static final Duration HALT_GRACE = Patience.ofSeconds(1).dividedBy(2);

    /** How often a connection that is not being read is checked for its end. */
    private static final Duration END_CHECK_INTERVAL = Duration.ofMillis(100);

    private final Setting<String> kind = setting(Mbs.SERVER_KIND);
    private final Setting<String> host = setting(Mbs.SERVER_NAME);
    private final Setting<Integer> bufferSize = setting(Mbs.BUFFER_SIZE);
    private final Counter connections = counter("Connections", "", "How often the server has greeted");
    private final Counter interrupted = counter(
            "ConnectionsLost",
            Counter.Kind.FAULT,
            "",
            "Connections that ended without a stop trigger, with what was under way in them");
    private final Counter neverReached =
            counter("NeverConnected", Counter.Kind.FAULT, "", "1 if the server has not greeted by the end of the run");
    private final Counter damaged =
            counter("ConnectionsDamaged", Counter.Kind.FAULT, "", "Connections that ended in garbled or cut data");
    private final Counter broken =
            counter("EventsBroken", Counter.Kind.LOST, "events", "Spanned events of which a piece was missing");
    private final TriggerWatch out = new TriggerWatch(toModule(), interrupted::increment);
    private final Alarm away = alarm("Disconnected", "The server cannot be read");
    private final Timer grace = timer(this::countLoss);
    private final Timer retry = timer(this::connect);
    private final Timer patience = timer(this::giveUpWaiting);
    private final Timer endCheck = timer(this::checkForEnd);
    private final ByteBuffer getEvents = Sockets.request("GETEVT");
    private final ByteBuffer goodbye = Sockets.request("CLOSE");
    private int port;
    private @Nullable Intake intake;
    private @Nullable InetSocketAddress address;
    private @Nullable Connection connection;
    private boolean awaitingLastBytes;
    private boolean everStarted;

    /** The alarm for a connection that has just ended without a stop trigger; null once that has been counted. */
    private @Nullable String uncountedLoss;

    private long lastBytesLeft = LAST_BYTES;

    private static final class Connection {
        final SocketChannel channel;
        final SelectionKey key;
        final ServerDecoder decoder;
        final ReadAhead input;
        boolean established;
        boolean readable;
        boolean awaitingHello;
        boolean greeted;
        boolean readSinceCheck;
        int checksSinceEnd;

        /** It ended while it was not being read, and no DoHalt followed within {@link #HALT_GRACE}. */
        boolean endedBeforeHalt;

        /** Whether bytes have come since DoHalt last found the socket empty. */
        boolean stillSending;

        String endedBy = "it closed the connection";

        Connection(SocketChannel channel, SelectionKey key, ServerDecoder decoder) {
            this.channel = channel;
            this.key = key;
            this.decoder = decoder;
            input = new ReadAhead(channel);
        }
    }

    @Override
    public void configure() {
        declareFormat(Mbs.FORMAT);
        port = setting(Sockets.portKey(kind.get()).range(1, Mbs.SERVER_PORT.maximum()))
                .get();
        intake = new Intake(privatePool(Intake.chunkSizeFor(bufferSize.get()), Intake.CHUNKS), out, broken);
        intake.setBufferType(Mbs.BUFFER_TYPE);
    }

    @Override
    public void open() throws IOException {
        // Once only: a name server that is slow must not hold up the data of the other inputs later.
        address = new InetSocketAddress(host.get(), port);
        if (address.isUnresolved()) {
            throw host.problem("unknown host " + host.get());
        }
        connect();
    }

    @Override
    public void start() {
        if (!everStarted) {
            everStarted = true;
            endCheck.every(END_CHECK_INTERVAL);
        }
    }

    /** While the node is Ready or blocked. DoHalt would find the end too, but could not tell when it came. */
    private void checkForEnd() {
        Connection now = connection;
        if (now == null || now.endedBeforeHalt || isHalting()) {
            return;
        }
        boolean heldUp = now.readable && !now.readSinceCheck;
        now.readSinceCheck = false;
        if ((heldUp || now.checksSinceEnd > 0)
                && now.input.findEnd()
                && now.checksSinceEnd++ >= HALT_GRACE.dividedBy(END_CHECK_INTERVAL)) {
            now.endedBeforeHalt = true;
            away.raise("The MBS server at " + Sockets.label(requireNonNull(address))
                    + " has ended the connection; its last data waits to be read");
        }
    }

    private void connect() throws IOException {
        SocketChannel channel = null;
        try {
            channel = SocketChannel.open();
            Sockets.prepare(channel);
            SelectionKey key = watch(channel, SelectionKey.OP_CONNECT, this::onReady);
            Connection fresh = new Connection(channel, key, new ServerDecoder(Sockets.isStream(kind.get())));
            connection = fresh;
            intake().begin(fresh.decoder);
            patience.after(ANSWER_TIMEOUT);
            if (channel.connect(address)) {
                onReady();
            }
        } catch (IOException e) {
            if (channel != null) {
                channel.close();
            }
            drop(DabcException.describe(e));
        }
    }

    private void onReady() throws IOException {
        Connection now = requireNonNull(connection);
        try {
            if (!now.established) {
                if (!now.channel.finishConnect()) {
                    return;
                }
                // Trying a local port again and again can end in a socket that is connected to itself.
                if (now.channel.getLocalAddress().equals(now.channel.getRemoteAddress())) {
                    throw new IOException("Connection refused");
                }
                now.established = true;
                patience.cancel();
            }
            now.readable = true;
            now.key.interestOps(0);
        } catch (IOException e) {
            drop(DabcException.describe(e));
        }
    }

    private void giveUpWaiting() throws IOException {
        Connection now = connection;
        if (now == null) {
            return;
        }
        if (awaitingLastBytes) {
            lastBytesLeft = now.readable ? lastBytesLeft : 0;
            awaitingLastBytes = false;
        } else if (!now.established || (now.awaitingHello && !now.readable)) {
            drop(now.established ? "it does not greet; does it serve another client?" : "it does not answer");
        }
    }

    @Override
    public void process() throws IOException {
        Connection now = connection;
        if (now == null || !now.established) {
            return;
        }
        try {
            Intake.Status status = intake().pump();
            while (status == Intake.Status.NEEDS_INPUT && read(now)) {
                status = intake().pump();
            }
            noteGreeting(now);
            if (status == Intake.Status.END) {
                drop(now.endedBy);
            }
        } catch (DabcException e) {
            // A buffer that our own halt cut short is no damage, but one in which the server had stalled is.
            if (lastBytesLeft > 0 || !now.stillSending || !now.decoder.isCutShort()) {
                damaged.increment();
                log().error(Sockets.label(requireNonNull(address)) + " sent damaged data, "
                        + DabcException.describe(e));
            } else {
                log().info("The halt came in the middle of a buffer, whose whole events were kept");
            }
            drop("its data was damaged");
        }
    }

    /** Says whether there is something new for the decoder. */
    private boolean read(Connection now) {
        try {
            if (!isHalting() && now.decoder.takeRequest()) {
                now.channel.write(getEvents.rewind());
            }
            if (lastBytesLeft <= 0) {
                intake().endInput();
                return true;
            }
            int bytes = now.readable ? intake().read(now.input) : 0;
            now.readSinceCheck = true;
            now.stillSending |= bytes > 0;
            now.readable = bytes != 0 && (intake().filledUp() || isHalting());
            // At once, so that "not readable" means an empty socket even if the port now blocks for long.
            if (!now.readable) {
                now.key.interestOps(SelectionKey.OP_READ);
            }
            if (isHalting()) {
                lastBytesLeft -= bytes;
            }
            return bytes != 0;
        } catch (IOException e) {
            now.endedBy = DabcException.describe(e);
            intake().endInput();
            return true;
        }
    }

    private void noteGreeting(Connection now) {
        if (now.greeted) {
            return;
        }
        if (now.decoder.isGreeted()) {
            now.greeted = true;
            now.awaitingHello = false;
            countLoss();
            connections.increment();
            away.clear();
            log().info("Reading the MBS " + kind.get() + " server at " + Sockets.label(requireNonNull(address)));
        } else if (!now.awaitingHello) {
            now.awaitingHello = true;
            patience.after(ANSWER_TIMEOUT);
        }
    }

    private void drop(String reason) throws IOException {
        boolean greeted = connection != null && connection.greeted;
        boolean endedBeforeHalt = connection != null && connection.endedBeforeHalt;
        disconnect();
        if (isHalting() && !endedBeforeHalt) {
            return;
        }
        String alarm = "No data from the MBS server at " + Sockets.label(requireNonNull(address)) + ": " + reason
                + (isHalting() ? "" : "; trying again");
        if (greeted && !out.endedAfterStop()) {
            uncountedLoss = alarm;
            if (endedBeforeHalt) {
                countLoss();
            } else {
                grace.after(HALT_GRACE);
            }
        } else if (uncountedLoss == null) {
            away.raise(alarm);
        }
        if (!isHalting()) {
            retry.after(RETRY_DELAY);
        }
    }

    private void countLoss() {
        if (uncountedLoss != null) {
            interrupted.increment();
            away.raise(uncountedLoss);
            uncountedLoss = null;
        }
    }

    @Override
    public boolean finish() throws IOException {
        retry.cancel();
        grace.cancel();
        if (connection != null && !connection.established) {
            disconnect();
        }
        process();
        if (connection != null && !connection.readable && !awaitingLastBytes && lastBytesLeft > 0) {
            awaitingLastBytes = true;
            connection.stillSending = false;
            patience.after(LAST_BYTES_TIMEOUT);
        }
        if (connection == null && connections.get() == 0 && neverReached.get() == 0) {
            neverReached.increment();
        }
        return connection == null;
    }

    private void disconnect() throws IOException {
        Connection old = connection;
        connection = null;
        patience.cancel();
        intake().close();
        if (old != null) {
            try (SocketChannel channel = old.channel) {
                sayGoodbye(old);
            }
        }
    }

    private void sayGoodbye(Connection old) {
        try {
            if (old.greeted) {
                old.channel.write(goodbye.rewind());
            }
        } catch (IOException e) {
            log().debug("The server had gone before CLOSE: " + DabcException.describe(e));
        }
    }

    private Intake intake() {
        return requireNonNull(intake);
    }

    @Override
    public void close() throws IOException {
        int stranded = intake().unsentBytes() + (connection == null ? 0 : connection.input.keptBytes());
        disconnect();
        if (broken.get() > 0) {
            log().warn(broken.get() + " spanned events were left out, because a piece of each was missing");
        }
        if (stranded > 0) {
            throw new DabcException(
                    "up to " + stranded + " bytes had been read from the server, and were not passed on");
        }
    }
}
