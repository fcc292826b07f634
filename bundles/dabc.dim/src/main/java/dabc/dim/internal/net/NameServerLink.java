package dabc.dim.internal.net;

import dabc.dim.DimSettings;
import dabc.dim.internal.wire.Limits;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps a connection to the first name server that answers, for ever, and logs each outage once. */
public final class NameServerLink implements Connection.Handler {
    /** The server or client behind the link. */
    public interface User {
        void up(Connection connection);

        void received(ByteBuffer body) throws ProtocolException;

        /** Called when the connection is lost, and after each round of attempts that fails. */
        void down(String reason);
    }

    private final EventLoop loop;
    private final String node;
    private final User user;
    private final List<InetSocketAddress> targets;
    private final Timers.Timer retry;
    private final Timers.Timer steady;
    private int targetIndex;
    private @Nullable Connection connection;
    private boolean isUp;
    private boolean isOutageLogged;
    private boolean isBackingOff;

    public NameServerLink(EventLoop loop, String node, User user) {
        this.loop = loop;
        this.node = node;
        this.user = user;
        targets = loop.settings().nameServers();
        retry = loop.timer(this::connect);
        steady = loop.timer(this::endOutage);
    }

    /** Any thread. */
    public static void requireNamed(DimSettings settings) {
        if (settings.nameServers().isEmpty()) {
            throw new IllegalArgumentException("no DIM name server is named: set DIM_DNS_NODE");
        }
    }

    public void connect() {
        connection = dial(this);
    }

    /** Opens a connection to the name server now in use. */
    public Connection dial(Connection.Handler handler) {
        return Connection.dial(
                loop, targets.get(targetIndex), Optional.empty(), node, Limits.NAME_SERVER_BODY_BYTES, handler);
    }

    /** Does nothing while the link is down; users repeat themselves when it comes up. */
    public void send(ByteBuffer frame) {
        if (isUp && connection != null) {
            connection.send(frame);
        }
    }

    /** Leaves a name server that refuses us, and comes back later. */
    public void backOff() {
        isBackingOff = true;
        Objects.requireNonNull(connection).close("refused");
    }

    public String describe() {
        return "name server " + Hosts.describe(targets.get(targetIndex));
    }

    @Override
    public void connected() {
        isUp = true;
        // A port that accepts and hangs up is still the same outage.
        steady.arm(loop.timing().retry());
        user.up(Objects.requireNonNull(connection));
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        user.received(body);
    }

    @Override
    public void closed(String reason) {
        steady.cancel();
        if (!isUp && targetIndex + 1 < targets.size()) {
            targetIndex++;
            connect();
            return;
        }
        String message = isUp
                ? "lost " + describe() + " (" + reason + ")"
                : "cannot reach name server "
                        + targets.stream().map(Hosts::describe).collect(Collectors.joining(", ")) + " (" + reason + ")";
        if (!isOutageLogged && !isBackingOff) {
            isOutageLogged = true;
            loop.log().warn(message + "; retrying");
        }
        retry.arm(
                isBackingOff ? loop.timing().retryAfterRefusal() : loop.timing().retry());
        isUp = false;
        isBackingOff = false;
        targetIndex = 0;
        user.down(message);
    }

    private void endOutage() {
        if (isOutageLogged) {
            isOutageLogged = false;
            loop.log().info("connected to " + describe());
        }
    }
}
