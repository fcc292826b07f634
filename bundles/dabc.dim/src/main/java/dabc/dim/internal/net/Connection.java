package dabc.dim.internal.net;

import dabc.dim.internal.wire.FrameDecoder;
import dabc.dim.internal.wire.Greeting;
import dabc.dim.internal.wire.Limits;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.SocketOption;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One TCP connection that carries frames. Whatever its peer does wrong costs only this connection. */
public final class Connection {
    private static final long READ_SLICE_NS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int KEEP_ALIVE_PROBES = 3;

    /** Is never called from within a method of the connection, so it may send and close freely. */
    public interface Handler {
        default void connected() {}

        void received(ByteBuffer body) throws ProtocolException;

        /** Called once, whoever closed the connection, unless the whole loop ends. */
        void closed(String reason);
    }

    private final EventLoop loop;
    private final FrameDecoder decoder;
    private final Outbox outbox = new Outbox();
    private final Timers.Timer inputStall;
    private final Timers.Timer outputStall;
    private final List<Runnable> closeActions = new ArrayList<>();
    private @Nullable Handler handler;
    private @Nullable SelectionKey key;
    private InetSocketAddress remote;
    private InetAddress local = Hosts.LOOPBACK;
    private @Nullable Greeting greeting;
    private boolean isConnected;
    private boolean isFlushDue;
    private boolean isClosed;

    Connection(EventLoop loop, InetSocketAddress remote, int maxBodyBytes) {
        this.loop = loop;
        this.remote = remote;
        decoder = new FrameDecoder(maxBodyBytes);
        inputStall = loop.timer(this::inputStalled);
        outputStall = loop.timer(this::outputStalled);
    }

    /** Connects to a host by name, or to the fallback if the name does not resolve. Frames may be sent at once. */
    public static Connection dial(
            EventLoop loop,
            InetSocketAddress target,
            Optional<InetAddress> fallback,
            String ownNode,
            int maxBodyBytes,
            Handler handler) {
        Connection connection = new Connection(loop, target, maxBodyBytes);
        connection.handler = handler;
        connection.send(Greeting.from(ownNode).encode());
        loop.resolver.resolve(
                target.getHostString(),
                loop,
                address -> address.or(() -> fallback)
                        .ifPresentOrElse(connection::connect, () -> connection.close("unknown host")));
        return connection;
    }

    void adopt(SocketChannel channel, Handler handler) {
        this.handler = handler;
        try {
            attach(channel, SelectionKey.OP_READ);
            isConnected = true;
        } catch (IOException e) {
            fail(e);
        }
    }

    public InetSocketAddress remote() {
        return remote;
    }

    public InetAddress local() {
        return local;
    }

    /** What the peer says of itself, or its address if it has not greeted. */
    public Greeting greeting() {
        return greeting == null ? new Greeting(remote.getHostString(), "0") : greeting;
    }

    public boolean isClosed() {
        return isClosed;
    }

    /** Queues the parts of a frame, and takes them over. Does nothing once closed. */
    public void send(ByteBuffer... parts) {
        if (isClosed) {
            return;
        }
        long limitBytes = Limits.queuedBytes(loop.settings().maxValueBytes());
        if (outbox.memoryBytes() > limitBytes) {
            reject("it is more than " + limitBytes + " bytes behind");
            return;
        }
        // The newest frame is not counted, because all subscribers share its bytes.
        loop.outputBudget.hold(this, outbox.memoryBytes());
        if (isClosed) {
            return;
        }
        for (ByteBuffer part : parts) {
            outbox.add(part);
        }
        if (!isFlushDue) {
            isFlushDue = true;
            loop.defer(this::flush);
        }
    }

    /** Runs the action when the frame just sent has left; never, if the connection closes first. */
    public void whenWritten(Runnable action) {
        if (!isClosed) {
            outbox.whenWritten(action);
        }
    }

    /** Closes because of the peer's fault, with a warning. */
    public void reject(String reason) {
        if (!isClosed) {
            loop.log().warn("dropped " + Hosts.describe(remote) + ": " + reason);
            close(reason);
        }
    }

    public void close(String reason) {
        if (isClosed) {
            return;
        }
        isClosed = true;
        inputStall.cancel();
        outputStall.cancel();
        outbox.discard();
        decoder.discard();
        loop.inputBudget.release(this);
        loop.outputBudget.release(this);
        if (key != null) {
            loop.closeQuietly(key.channel());
        }
        closeActions.forEach(Runnable::run);
        loop.defer(() -> handler().closed(reason));
    }

    void onClose(Runnable action) {
        closeActions.add(action);
    }

    private void connect(InetAddress address) {
        if (isClosed) {
            return;
        }
        remote = new InetSocketAddress(address, remote.getPort());
        inputStall.arm(loop.timing().stall());
        try {
            SocketChannel channel = SocketChannel.open(StandardProtocolFamily.INET);
            attach(channel, SelectionKey.OP_CONNECT);
            if (channel.connect(remote)) {
                finishConnect(channel);
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    private void attach(SocketChannel channel, int interest) throws IOException {
        try {
            key = loop.register(channel, interest, () -> ready(channel));
        } catch (IOException e) {
            loop.closeQuietly(channel);
            throw e;
        }
        local = channel.socket().getLocalAddress();
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).setOption(StandardSocketOptions.SO_KEEPALIVE, true);
        int idleSeconds = (int) loop.settings().keepAlive().toSeconds();
        tune(channel, "TCP_KEEPIDLE", idleSeconds);
        tune(channel, "TCP_KEEPINTERVAL", Math.max(1, idleSeconds / KEEP_ALIVE_PROBES));
        tune(channel, "TCP_KEEPCOUNT", KEEP_ALIVE_PROBES);
    }

    // Found by name: not every platform has these, and the bundle then need not import jdk.net.
    @SuppressWarnings("unchecked")
    private static void tune(SocketChannel channel, String name, int value) throws IOException {
        for (SocketOption<?> option : channel.supportedOptions()) {
            if (option.name().equals(name)) {
                channel.setOption((SocketOption<Integer>) option, value);
            }
        }
    }

    private void ready(SocketChannel channel) {
        try {
            if (!isConnected) {
                finishConnect(channel);
                return;
            }
            int events = key().readyOps();
            if ((events & SelectionKey.OP_READ) != 0) {
                read(channel);
            }
            if ((events & SelectionKey.OP_WRITE) != 0) {
                flush();
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    private void finishConnect(SocketChannel channel) throws IOException {
        if (!channel.finishConnect()) {
            return;
        }
        // Retrying a free local port long enough makes TCP connect a socket to itself.
        if (remote.equals(channel.getLocalAddress())) {
            throw new ConnectException("Connection refused");
        }
        isConnected = true;
        local = channel.socket().getLocalAddress();
        inputStall.cancel();
        handler().connected();
        flush();
    }

    private boolean read(SocketChannel channel) throws IOException {
        long startNs = System.nanoTime();
        boolean hasRead = false;
        ByteBuffer input = loop.readScratch;
        while (!isClosed && !(hasRead && System.nanoTime() - startNs > READ_SLICE_NS)) {
            int count = channel.read(input.clear());
            if (count < 0 && decoder.isInsideFrame()) {
                throw new ProtocolException("the connection ended inside a frame");
            } else if (count < 0) {
                close("closed by the peer");
            } else if (count == 0) {
                break;
            } else {
                hasRead = true;
                deliver(input.flip());
            }
        }
        if (hasRead && decoder.isInsideFrame()) {
            inputStall.arm(loop.timing().stall());
        } else if (hasRead) {
            inputStall.cancel();
        }
        return hasRead;
    }

    private void deliver(ByteBuffer input) throws ProtocolException {
        while (!isClosed && input.hasRemaining()) {
            ByteBuffer body = decoder.next(input);
            if (body == null) {
                break;
            }
            Greeting first = greeting == null ? Greeting.decode(body) : null;
            if (first == null) {
                handler().received(body);
            } else {
                greeting = first;
            }
        }
        loop.inputBudget.hold(this, decoder.heldBytes());
    }

    private boolean flush() {
        isFlushDue = false;
        if (isClosed || !isConnected) {
            return false;
        }
        try {
            boolean hasWritten = outbox.writeTo(channel(), loop);
            key().interestOps(SelectionKey.OP_READ | (outbox.isEmpty() ? 0 : SelectionKey.OP_WRITE));
            if (hasWritten) {
                outputStall.cancel();
            }
            if (outbox.isEmpty()) {
                loop.outputBudget.release(this);
            } else {
                outputStall.armIfIdle(loop.settings().writeTimeout());
            }
            return hasWritten;
        } catch (IOException e) {
            fail(e);
            return false;
        }
    }

    // Both stall checks try once more, because it may be this process that was held up.
    private void inputStalled() {
        try {
            if (!isConnected) {
                finishConnect(channel());
                if (!isConnected) {
                    close("no answer");
                }
            } else if (!read(channel())) {
                reject("it stopped inside a frame");
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    private void outputStalled() {
        if (!flush()) {
            reject("it has not read for " + loop.settings().writeTimeout().toSeconds() + " s");
        }
    }

    private void fail(IOException cause) {
        String reason = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
        if (cause instanceof ProtocolException) {
            reject(reason);
        } else {
            close(reason);
        }
    }

    private Handler handler() {
        return Objects.requireNonNull(handler);
    }

    private SelectionKey key() {
        return Objects.requireNonNull(key);
    }

    private SocketChannel channel() {
        return (SocketChannel) key().channel();
    }
}
