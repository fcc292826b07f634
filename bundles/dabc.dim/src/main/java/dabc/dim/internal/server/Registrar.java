package dabc.dim.internal.server;

import dabc.dim.DimCommand;
import dabc.dim.DimValue;
import dabc.dim.internal.net.Connection;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.NameServerLink;
import dabc.dim.internal.net.Timers;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Order;
import dabc.dim.internal.wire.Registration;
import dabc.dim.internal.wire.ServerInfo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keeps a name server's picture of one server true, and obeys its orders. */
final class Registrar implements NameServerLink.User {
    // A C name server holds back the news of a full packet until a marker follows, so ours are never full.
    private static final int ENTRIES_PER_PACKET = Registration.MAX_ENTRIES - 1;
    private static final int KILLED_EXIT_CODE = 4;

    private final EventLoop loop;
    private final ServiceHost host;
    private final String name;
    private final String node;
    private final CompletableFuture<Void> registered;
    private final NameServerLink link;
    private final Timers.Timer heartbeat;
    private final List<Entry> additions = new ArrayList<>();
    private @Nullable Connection connection;
    private @Nullable RegistrationProbe probe;
    private boolean isRefusalLogged;

    Registrar(EventLoop loop, ServiceHost host, String name, String node, CompletableFuture<Void> registered) {
        this.loop = loop;
        this.host = host;
        this.name = name;
        this.node = node;
        this.registered = registered;
        link = new NameServerLink(loop, node, this);
        heartbeat = loop.timer(this::beat);
    }

    void start() {
        host.onChange(this::changed);
        link.connect();
    }

    @Override
    public void up(Connection established) {
        connection = established;
        if (host.address().getAddress().isLoopbackAddress()
                && !established.local().isLoopbackAddress()) {
            loop.log()
                    .warn("listening on loopback only, where other clients of " + link.describe() + " cannot connect");
        }
        registerAll();
        heartbeat.arm(loop.timing().heartbeat());
        if (!registered.isDone() || isRefusalLogged) {
            probe = new RegistrationProbe(loop, link, name + Names.EXIT, self(), this::confirmed);
        }
    }

    @Override
    public void down(String reason) {
        connection = null;
        additions.clear();
        heartbeat.cancel();
        stopProbe();
    }

    @Override
    public void received(ByteBuffer body) throws ProtocolException {
        Order order = Order.decode(body);
        switch (order.code()) {
            case Order.REGISTER_AGAIN -> registerAll();
            case Order.DUPLICATE -> duplicate(order);
            case Order.NODE_REFUSED -> refused(link.describe() + " does not accept the node " + node);
            case Order.EXIT -> exit(KILLED_EXIT_CODE);
            case Order.EXIT_WITH_CODE -> exit(order.argument());
            default -> loop.log().warn("ignored order " + order.code() + " of " + link.describe());
        }
    }

    private void changed(Entry entry) {
        if (connection == null) {
            return;
        }
        if (entry.isRemoval()) {
            sendAdditions();
            send(List.of(entry));
            return;
        }
        if (additions.isEmpty()) {
            loop.defer(this::sendAdditions);
        }
        additions.add(entry);
    }

    private void registerAll() {
        additions.clear();
        additions.addAll(host.entries());
        // EXIT goes last: the probe, like the DABC GUI, takes it as the sign that the server is all there.
        additions.sort(Comparator.comparing(entry -> entry.name().equals(name + Names.EXIT)));
        sendAdditions();
    }

    private void sendAdditions() {
        for (int from = 0; from < additions.size(); from += ENTRIES_PER_PACKET) {
            send(additions.subList(from, Math.min(additions.size(), from + ENTRIES_PER_PACKET)));
        }
        additions.clear();
    }

    private void beat() {
        send(List.of());
        heartbeat.arm(loop.timing().heartbeat());
    }

    private void send(List<Entry> entries) {
        link.send(new Registration(self(), entries).encode());
    }

    private ServerInfo self() {
        InetAddress bound = host.address().getAddress();
        InetAddress address =
                bound.isAnyLocalAddress() ? Objects.requireNonNull(connection).local() : bound;
        return ServerInfo.ours(node, name, address, host.address().getPort());
    }

    // The text is "owner(pid)@node:port count", and then the refused entries' words in hexadecimal.
    private void duplicate(Order order) {
        List<String> words = List.of(order.text().split(" ", -1));
        if (order.text().isEmpty()) {
            refused("the server name " + name + ", or one of its services, is already registered at "
                    + link.describe());
        } else if (order.argument() == Order.WHOLE_SERVER) {
            refused("the server name " + name + " is already registered at " + link.describe() + " by " + words.get(0));
        } else {
            Set<String> refusedWords = new HashSet<>(words);
            List<String> names = host.entries().stream()
                    .filter(entry ->
                            refusedWords.contains(HexFormat.of().withUpperCase().toHexDigits(entry.word())))
                    .map(Entry::name)
                    .toList();
            loop.log()
                    .error("clients cannot find our " + String.join(", ", names) + ": already registered by "
                            + words.get(0));
        }
    }

    private void refused(String message) {
        stopProbe();
        link.backOff();
        if (!isRefusalLogged) {
            isRefusalLogged = true;
            loop.log().error(message);
        }
        registered.completeExceptionally(new IOException(message));
    }

    private void confirmed() {
        stopProbe();
        if (isRefusalLogged) {
            isRefusalLogged = false;
            loop.log().info("registered at " + link.describe());
        }
        registered.complete(null);
    }

    private void exit(int code) {
        InetSocketAddress sender = Objects.requireNonNull(connection).remote();
        DimCommand command = new DimCommand(Names.KILL_SERVERS, DimValue.of("I", code), sender);
        if (host.allows(command)) {
            host.exit(command);
        }
    }

    private void stopProbe() {
        if (probe != null) {
            probe.stop();
            probe = null;
        }
    }
}
