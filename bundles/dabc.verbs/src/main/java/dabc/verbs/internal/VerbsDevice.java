package dabc.verbs.internal;

import static java.util.Objects.requireNonNull;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.socket.Hello;
import dabc.socket.NetworkDevice;
import dabc.socket.Wire;
import dabc.socket.WireMemory;
import dabc.verbs.internal.host.PortChoice;
import dabc.verbs.internal.host.RdmaPorts;
import dabc.verbs.internal.queue.Domain;
import dabc.verbs.internal.rc.Caller;
import dabc.verbs.internal.rc.Listener;
import dabc.verbs.internal.rc.WordCredits;
import dabc.verbs.internal.ud.VerbsMulticast;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Connections and multicast over InfiniBand or RoCE. No native code is loaded before the device opens. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("verbs::Device")
public final class VerbsDevice extends NetworkDevice {
    private final Setting<String> device = setting(Key.ofText(
            "VerbsDevice",
            "",
            "The RDMA device or port, as in mlx5_0 or mlx5_0:1; by default the host's, or any active one"));
    private final Setting<String> address = setting(
            Key.ofText("VerbsAddress", "", "The IPv4 address or host name of the RDMA port; by default its first"));
    private final Setting<Integer> port =
            setting(Key.ofInt("VerbsPort", 0, "The port number for RDMA connections; 0 for any")
                    .range(0, 65_535));
    private final Setting<Integer> trafficClass = setting(Key.ofInt(
                    "VerbsTrafficClass",
                    -1,
                    "The traffic class of RoCE packets, 4 times their DSCP; -1 leaves it to the system")
            .range(-1, 255));
    private final Setting<String> provider = setting(Key.ofChoice(
            "VerbsProvider",
            List.of(Providers.JNA, Providers.STOCK),
            "What lies under DiSNI's API: the system's libraries through JNA, or DiSNI's own libdisni"));
    private final Gauge<String> chosen = publish(new Gauge<>("RdmaPort", "", "", "The device and port in use"));
    private final Counter registered = counter("BytesRegistered", "bytes", "Pool memory that was registered");
    private final Counter copied =
            counter("BuffersCopied", "buffers", "Buffers that were copied, for more segments than one send takes");
    private boolean hasProvider;
    private @Nullable Listener listener;
    private volatile @Nullable Domain domain;

    @Override
    protected String listen(String hostName) {
        OptionalInt marking = trafficClass.get() < 0 ? OptionalInt.empty() : OptionalInt.of(trafficClass.get());
        if (marking.isPresent() && provider.get().equals(Providers.STOCK)) {
            throw trafficClass.problem(
                    "DiSNI's stock provider cannot set VerbsTrafficClass; leave VerbsProvider at jna");
        }
        PortChoice choice = PortChoice.among(RdmaPorts.ofThisMachine(), device.get(), address.get(), hostName);
        Providers.acquire(provider.get());
        hasProvider = true;
        try {
            Listener bound = new Listener(new InetSocketAddress(choice.address(), port.get()));
            listener = bound;
            Domain opened = new Domain(bound.bind(), choice.address(), marking, log(), registered, copied);
            domain = opened;
            String own = choice.address().getHostAddress() + ":" + bound.listen(opened, new Reception());
            chosen.set(choice.port().name());
            log().info("RDMA on " + choice.port().name() + " at " + own);
            return own;
        } catch (IOException e) {
            throw new DabcException(
                    "cannot use the RDMA port " + choice.port() + ": " + DabcException.describe(e) + "; check that "
                            + (port.get() == 0 ? "" : "the VerbsPort " + port.get() + " is free, that ")
                            + "the package ibverbs-providers is installed, the module rdma_ucm is loaded, and"
                            + " /dev/infiniband is accessible",
                    e);
        }
    }

    private Domain domain() {
        return requireNonNull(domain, "the device is not open");
    }

    @Override
    protected CompletableFuture<Wire> dial(String peerAddress, Hello hello) {
        return Caller.dial(domain(), peerAddress, hello);
    }

    @Override
    protected Transport createMulticast() {
        return new VerbsMulticast(this::domain);
    }

    @Override
    protected WireMemory memory() {
        return new WireMemory() {
            @Override
            public int spareBuffers() {
                return WordCredits.SPARE_BUFFERS;
            }

            @Override
            public void prepare(Pool pool) {
                domain().register(pool);
            }

            @Override
            public void prepare(Buffer buffer) {
                domain().register(buffer);
            }
        };
    }

    @Override
    public void close() throws IOException {
        // If the domain's threads do not end, they may still use the listener and the provider, which then stay.
        if (domain != null) {
            domain.close();
        }
        if (listener != null) {
            listener.close();
        }
        if (hasProvider) {
            hasProvider = false;
            Providers.release();
        }
    }

    private final class Reception implements Listener.Reception {
        @Override
        public Optional<String> refusal(Hello hello, String caller) {
            return VerbsDevice.this.refusal(hello, caller);
        }

        @Override
        public void admit(Hello hello, Wire wire) {
            VerbsDevice.this.admit(hello, wire);
        }

        @Override
        public void turnAway(String caller, String reason) {
            VerbsDevice.this.turnAway(caller, reason);
        }
    }
}
