package dabc.dim.internal.server;

import dabc.dim.DimCommand;
import dabc.dim.DimHandle;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.NameServerLink;
import dabc.dim.internal.net.Timing;
import dabc.dim.internal.wire.Limits;
import dabc.dim.internal.wire.Registration;
import dabc.dim.internal.wire.Text;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** The owner's side of a server: checks arguments on the calling thread and hands the rest to the loop. */
public final class Server implements DimServer {
    private final EventLoop loop;
    private final ServiceHost host;
    private final Registrar registrar;
    private final CompletableFuture<Void> registered = new CompletableFuture<>();
    private final AtomicBoolean isAnnounced = new AtomicBoolean();
    private final AtomicLong backlogBytes = new AtomicLong();
    private final Set<String> names = new HashSet<>();

    private Server(EventLoop loop, String name) throws IOException {
        this.loop = loop;
        host = new ServiceHost(loop, name);
        host.entries().forEach(entry -> names.add(entry.name()));
        registrar = new Registrar(loop, host, name, Hosts.serverNode(loop.settings()), registered);
        loop.onClose(() -> registered.completeExceptionally(new IOException("the server " + name + " is closed")));
    }

    public static DimServer open(String name, DimSettings settings, Timing timing) throws IOException {
        NameServerLink.requireNamed(settings);
        EventLoop loop = new EventLoop("DIM server " + Text.requireName(name), settings, timing);
        return loop.start(() -> new Server(loop, name));
    }

    @Override
    public CompletableFuture<Void> register() {
        if (!isAnnounced.getAndSet(true)) {
            loop.execute(registrar::start);
        }
        return registered.copy();
    }

    @Override
    public DimService addService(String name, DimValue first) {
        return new PublishedService(loop, backlogBytes, name, first, service -> add(List.of(service)));
    }

    @Override
    public DimHandle addCommand(String name, String format, Consumer<DimCommand> handler) {
        return add(List.of(Service.command(name, format, handler)));
    }

    @Override
    public DimHandle addRpc(
            String name,
            String inputFormat,
            String outputFormat,
            Function<DimCommand, ? extends CompletionStage<DimValue>> handler) {
        return add(Rpc.services(loop, name, inputFormat, outputFormat, handler));
    }

    @Override
    public void onExit(IntConsumer handler) {
        host.onExit(handler);
    }

    @Override
    public void onClientExit(IntConsumer handler) {
        host.onClientExit(handler);
    }

    @Override
    public InetSocketAddress address() {
        return host.address();
    }

    @Override
    public void close() {
        loop.close();
    }

    // The lock makes the loop see additions and removals of one name in the order in which they were granted.
    private synchronized DimHandle add(List<Service> services) {
        for (Service service : services) {
            if (names.contains(service.name) || service.name.equals(Registration.END_OF_BATCH)) {
                throw new IllegalArgumentException("the DIM name " + service.name + " is in use");
            }
        }
        if (names.size() + services.size() > Limits.NAMES_PER_PEER) {
            throw new IllegalStateException("a DIM server has at most " + Limits.NAMES_PER_PEER + " names");
        }
        services.forEach(service -> names.add(service.name));
        loop.execute(() -> host.add(services));
        AtomicBoolean isRemoved = new AtomicBoolean();
        return () -> remove(services, isRemoved);
    }

    private synchronized void remove(List<Service> services, AtomicBoolean isRemoved) {
        if (!isRemoved.getAndSet(true)) {
            services.forEach(service -> names.remove(service.name));
            loop.execute(() -> host.remove(services));
        }
    }
}
