package dabc.socket;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Device;
import dabc.core.Gauge;
import dabc.core.Item;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.socket.internal.connection.Connection;
import dabc.socket.internal.connection.Exchange;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A device that connects ports on different nodes. It decides who is admitted and runs the connection protocol; a
 * subclass listens, dials and provides the {@link Wire}.
 */
public abstract class NetworkDevice extends Device {
    private final Setting<Integer> nodeId = setting(Connections.NODE_ID);
    private final Setting<String> host = setting(Connections.HOST);
    private final Gauge<String> address =
            publish(new Gauge<>(Connections.OWN_ADDRESS.name(), "", "", Connections.OWN_ADDRESS.meaning()));
    private final Counter strangers = counter("Strangers", "calls", "Callers that were not nodes of this run");
    private final Map<Integer, String> peers = new ConcurrentHashMap<>();
    private final Map<String, Connection> waiting = new ConcurrentHashMap<>();
    private volatile String runKey = "";

    protected NetworkDevice() {
        command(Connections.SET_PEERS, this::setPeers);
    }

    /** Begins to take calls on this host, at DoConfigure. Gives the address that {@link #dial} needs, without commas. */
    protected abstract String listen(String hostName) throws IOException;

    /**
     * Calls another node and says hello, without blocking. The future fails with the reason if there is no answer in
     * a few seconds, or the answer is a refusal.
     */
    protected abstract CompletableFuture<Wire> dial(String peerAddress, Hello hello);

    /** A transport for a port that has a {@link Connections#MCAST_ADDR}. */
    protected abstract Transport createMulticast();

    /** What this device's wires need of a port's memory. It is asked before the device is open. */
    protected WireMemory memory() {
        return new WireMemory() {};
    }

    /** Why a caller is refused, or nothing. Any thread. A stranger is counted and logged. */
    protected final Optional<String> refusal(Hello hello, String caller) {
        String key = runKey;
        if (key.isEmpty()) {
            return Optional.of("it has not been told its peers yet");
        }
        if (!MessageDigest.isEqual(
                        key.getBytes(StandardCharsets.UTF_8), hello.runKey().getBytes(StandardCharsets.UTF_8))
                || hello.to() != nodeId.get()) {
            turnAway(caller, "it is not a node of this run");
            return Optional.of("the node at that address belongs to another run");
        }
        Connection port = waiting.get(nameOf(hello.from(), hello.channel()));
        if (port == null) {
            return Optional.of("it has no port for this connection");
        }
        return port.refusal(hello);
    }

    /** Gives the wire of a caller that was not refused to its port, in place of any that the port has. Any thread. */
    protected final void admit(Hello hello, Wire wire) {
        Connection port = waiting.get(nameOf(hello.from(), hello.channel()));
        if (port == null) {
            wire.close();
        } else {
            port.offer(wire);
        }
    }

    /** Counts and logs a caller that could not say hello. Any thread. */
    protected final synchronized void turnAway(String caller, String reason) {
        strangers.increment();
        log().warn("Turned away a caller from " + caller + " at the data port " + address.get() + ": " + reason);
    }

    private static String nameOf(int peer, String channel) {
        return peer + " " + channel;
    }

    @Override
    public final void open() {
        try {
            address.set(listen(host.get().isEmpty() ? "localhost" : host.get()));
        } catch (IOException e) {
            throw new DabcException(
                    "cannot take connections on " + host.get() + ": " + DabcException.describe(e)
                            + "; check the context's host and sockethost, or run it with --local",
                    e);
        }
    }

    private Values setPeers(Values arguments) {
        if (address.get().isEmpty()) {
            throw new DabcException("the device is not open");
        }
        for (String entry : arguments.get(Connections.PEERS).split(",", -1)) {
            if (entry.matches("\\d{1,9}=.+")) {
                String[] parts = entry.split("=", 2);
                peers.put(Integer.valueOf(parts[0]), parts[1]);
            } else if (!entry.isEmpty()) {
                throw new DabcException("Peers has \"" + entry + "\" where it needs NODE=ADDRESS");
            }
        }
        if (arguments.has(Connections.RUN_KEY)) {
            runKey = arguments.get(Connections.RUN_KEY);
        }
        return Values.of(Connections.OWN_ADDRESS, address.get());
    }

    @Override
    public final Transport createTransport(String port) {
        return new Connection(new Switchboard(), memory());
    }

    @Override
    public final Transport createTransport(Item port, Values arguments) {
        boolean multicast = arguments.has(Connections.MCAST_ADDR)
                || (!arguments.has(Connections.PEER)
                        && !port.get(Connections.MCAST_ADDR).isEmpty());
        return multicast ? createMulticast() : createTransport(port.path());
    }

    private final class Switchboard implements Exchange {
        @Override
        public int self() {
            return nodeId.get();
        }

        @Override
        public CompletableFuture<Wire> dial(int peer, String channel, int bufferSize) {
            String peerAddress = peers.get(peer);
            if (peerAddress == null) {
                return CompletableFuture.failedFuture(new DabcException("its address is not known"));
            }
            return NetworkDevice.this.dial(peerAddress, new Hello(nodeId.get(), peer, bufferSize, runKey, channel));
        }

        @Override
        public void expect(int peer, String channel, Connection port) {
            if (waiting.putIfAbsent(nameOf(peer, channel), port) != null) {
                throw new DabcException("another port waits for the channel " + channel + " from node " + peer);
            }
        }

        @Override
        public void forget(Connection port) {
            waiting.values().remove(port);
        }
    }
}
