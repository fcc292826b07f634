package dabc.dim.internal.server;

import dabc.dim.DimCommand;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.internal.net.Acceptor;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.wire.Entry;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Listing;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Text;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A listening port with its services and clients, and the five names that every DIM server has. */
public final class ServiceHost {
    /** The release of DIM whose protocol we speak. */
    private static final int VERSION = 2030;

    private final EventLoop loop;
    private final String name;
    private final Map<String, Service> services = new LinkedHashMap<>();
    private final Set<Session> sessions = new LinkedHashSet<>();
    private final Service serviceList;
    private final Service clientList;
    private final Acceptor acceptor;
    private Consumer<Entry> changes = entry -> {};
    private @Nullable DimValue listing;
    private int lastId;
    private volatile @Nullable IntConsumer exitHandler;
    private volatile IntConsumer clientExitHandler = number -> {};

    public ServiceHost(EventLoop loop, String name) throws IOException {
        this.loop = loop;
        this.name = name;
        serviceList = Service.of(name + "/SERVICE_LIST", "C", () -> List.of(listing()));
        clientList = Service.of(name + Names.CLIENT_LIST, "C", () -> List.of(clients()));
        DimSettings settings = loop.settings();
        acceptor = Acceptor.forServices(
                loop,
                Limits.dataBodyBytes(settings.maxValueBytes()),
                connection -> new Session(loop, this, connection));
        // A name server needs the first two in the first packet: they reveal a duplicate, and a long name in full.
        add(List.of(
                Service.of(name + Names.VERSION_NUMBER, "L", () -> List.of(DimValue.of("L", VERSION))),
                clientList,
                serviceList,
                Service.action(
                        name + "/SET_EXIT_HANDLER", "L:1", (sender, command) -> sender.setExitNumber(number(command))),
                Service.command(name + Names.EXIT, "L:1", this::exit)));
    }

    /** The integer that a built-in command carries, or 0. */
    public static int number(DimCommand command) {
        ByteBuffer data = command.value().data();
        return data.remaining() < Integer.BYTES ? 0 : data.getInt();
    }

    /** Any thread. */
    public InetSocketAddress address() {
        return acceptor.address();
    }

    /** Any thread. */
    public void onExit(IntConsumer handler) {
        exitHandler = handler;
    }

    /** Any thread. */
    void onClientExit(IntConsumer handler) {
        clientExitHandler = handler;
    }

    void onChange(Consumer<Entry> observer) {
        changes = observer;
    }

    public List<Entry> entries() {
        return services.values().stream().map(Service::entry).toList();
    }

    public void add(List<Service> added) {
        for (Service service : added) {
            lastId = lastId % Entry.MAX_ID + 1;
            service.assignId(lastId);
            services.put(service.name, service);
            changes.accept(service.entry());
        }
        announce('+', added);
    }

    void remove(List<Service> removed) {
        for (Service service : removed) {
            services.remove(service.name);
            changes.accept(service.entry().removal());
            List.copyOf(service.subscriptions).forEach(subscription -> subscription.session.evict(subscription));
            sessions.forEach(session -> session.forget(service));
        }
        announce('-', removed);
    }

    @Nullable
    Service find(String serviceName) {
        return services.get(serviceName);
    }

    boolean allows(DimCommand command) {
        // Browsing only reads, although it travels as a command.
        if (name.equals(Names.NAME_SERVER) && command.name().equals(Names.BROWSE + Names.RPC_IN)) {
            return true;
        }
        AtomicBoolean allowed = new AtomicBoolean();
        loop.log()
                .guard(
                        "the command filter",
                        () -> allowed.set(loop.settings().commandFilter().test(command)));
        if (!allowed.get()) {
            loop.log().warn("refused " + command.name() + " from " + Hosts.describe(command.sender()));
        }
        return allowed.get();
    }

    void exit(DimCommand command) {
        IntConsumer handler = exitHandler;
        if (handler == null) {
            loop.log().warn("ignored " + command.name() + " from " + Hosts.describe(command.sender()));
        } else {
            loop.log().guard("the exit handler", () -> handler.accept(number(command)));
        }
    }

    void joined(Session session) {
        sessions.add(session);
        clientList.publish(Text.toValue("+" + session.label()));
    }

    void left(Session session) {
        sessions.remove(session);
        clientList.publish(Text.toValue("-" + session.label()));
        if (session.exitNumber() != 0) {
            loop.log().guard("the client exit handler", () -> clientExitHandler.accept(session.exitNumber()));
        }
    }

    private void announce(char sign, List<Service> changed) {
        listing = null;
        if (serviceList.hasSubscribers()) {
            serviceList.publish(Text.toValue(
                    sign + Listing.write(changed.stream().map(Service::entry).toList())));
        }
    }

    private DimValue listing() {
        if (listing == null) {
            listing = Text.toValue(Listing.write(entries()));
        }
        return listing;
    }

    private DimValue clients() {
        return Text.toValue(sessions.stream().map(Session::label).collect(Collectors.joining("|")));
    }
}
