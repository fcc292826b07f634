package dabc.socket.internal.tcp;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Patience;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.socket.Connections;
import dabc.socket.Hello;
import dabc.socket.NetworkDevice;
import dabc.socket.Wire;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Connections over TCP, and IP multicast. Hellos are exchanged on threads of their own, away from the data. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Connections.SOCKET_DEVICE)
public final class SocketDevice extends NetworkDevice {
    private static final int CONNECT_TIMEOUT_MS = 1500 * Patience.factor();
    private static final int HELLO_TIMEOUT_MS = 5000 * Patience.factor();
    private static final int MOST_CALLERS = 64;
    private static final int BACKLOG = 1024;

    private final Setting<Integer> port =
            setting(Key.ofInt("SocketPort", -1, "The data port; -1 for the first free one of the range, 0 for any")
                    .range(-1, 65_535));
    private final Setting<Integer> lowest = setting(
            Key.ofInt("SocketRangeMin", 7000, "The first port of the range").range(1, 65_535));
    private final Setting<Integer> highest = setting(
            Key.ofInt("SocketRangeMax", 9000, "The last port of the range").range(1, 65_535));
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "dabc-hello");
        thread.setDaemon(true);
        return thread;
    });
    private final Semaphore callers = new Semaphore(MOST_CALLERS);
    private volatile InetAddress local = InetAddress.getLoopbackAddress();
    private @Nullable ServerSocketChannel server;

    @Override
    protected String listen(String hostName) throws IOException {
        local = InetAddress.getByName(hostName);
        // Debian gives a machine's own name the address 127.0.1.1, which is not what the other nodes find for it.
        boolean misleading = local.isLoopbackAddress() && !hostName.matches("(?i)localhost|[\\d.]+|.*:.*");
        InetAddress listenOn = misleading ? new InetSocketAddress(0).getAddress() : local;
        ServerSocketChannel listening = ServerSocketChannel.open();
        server = listening;
        int last = port.get() < 0 ? highest.get() : port.get();
        // Binding fails in the same way for a foreign address as for a busy port, so the address is tried alone first.
        try (ServerSocketChannel probe = ServerSocketChannel.open()) {
            probe.bind(new InetSocketAddress(local, 0));
        }
        for (int candidate = port.get() < 0 ? lowest.get() : port.get(); candidate <= last; candidate++) {
            try {
                listening.bind(new InetSocketAddress(listenOn, candidate), BACKLOG);
            } catch (BindException busy) {
                // A socket that was bound and could not listen cannot be bound again.
                listening.close();
                listening = ServerSocketChannel.open();
                server = listening;
                continue;
            }
            ServerSocketChannel bound = listening;
            threads.execute(() -> accept(bound));
            return hostName + ":" + bound.socket().getLocalPort();
        }
        throw port.problem(
                port.get() < 0
                        ? "no port is free from SocketRangeMin " + lowest.get() + " to SocketRangeMax " + last
                        : "the SocketPort " + last + " is in use");
    }

    private void accept(ServerSocketChannel listening) {
        while (listening.isOpen()) {
            try {
                callers.acquire();
                SocketChannel caller = listening.accept();
                try {
                    threads.execute(() -> answer(caller));
                } catch (RejectedExecutionException closing) {
                    caller.close();
                }
            } catch (InterruptedException | ClosedChannelException closing) {
                return;
            } catch (IOException e) {
                callers.release();
                log().warn("Cannot take a call: " + DabcException.describe(e));
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    private void answer(SocketChannel caller) {
        Socket socket = caller.socket();
        String name = socket.getInetAddress().getHostAddress();
        boolean admitted = false;
        Hello hello = null;
        try {
            socket.setSoTimeout(HELLO_TIMEOUT_MS);
            hello = Hello.readFrom(socket.getInputStream());
            Optional<String> refusal = refusal(hello, name);
            ByteArrayOutputStream reply = new ByteArrayOutputStream();
            new DataOutputStream(reply).writeUTF(refusal.orElse(""));
            reply.writeTo(socket.getOutputStream());
            if (refusal.isEmpty()) {
                admit(hello, new TcpWire(caller));
                admitted = true;
            }
        } catch (IOException e) {
            if (hello == null && !threads.isShutdown()) {
                turnAway(
                        name,
                        e instanceof EOFException || e instanceof SocketTimeoutException
                                ? "it did not say who it is"
                                : DabcException.describe(e));
            }
        } finally {
            callers.release();
            if (!admitted) {
                closeQuietly(caller);
            }
        }
    }

    @Override
    protected CompletableFuture<Wire> dial(String address, Hello hello) {
        return CompletableFuture.supplyAsync(() -> call(address, hello), threads);
    }

    private static Wire call(String address, Hello hello) {
        SocketChannel channel = null;
        String refusal;
        try {
            int colon = address.lastIndexOf(':');
            InetAddress host = InetAddress.getByName(address.substring(0, Math.max(0, colon)));
            channel = SocketChannel.open();
            Socket socket = channel.socket();
            socket.connect(
                    new InetSocketAddress(host, Integer.parseInt(address.substring(colon + 1))), CONNECT_TIMEOUT_MS);
            socket.setSoTimeout(HELLO_TIMEOUT_MS);
            hello.writeTo(socket.getOutputStream());
            refusal = new DataInputStream(socket.getInputStream()).readUTF();
            if (refusal.isEmpty()) {
                return new TcpWire(channel);
            }
        } catch (EOFException e) {
            refusal = "it hung up; is it a node of the same version?";
        } catch (IOException | IllegalArgumentException e) {
            refusal = e.getMessage() + "; check its host and sockethost";
        }
        if (channel != null) {
            closeQuietly(channel);
        }
        throw new DabcException(refusal + " (at " + address + ")");
    }

    @Override
    protected Transport createMulticast() {
        return new UdpMulticast(() -> local);
    }

    static void closeQuietly(Closeable channel) {
        try {
            channel.close();
        } catch (IOException e) {
            // The descriptor is gone either way, and what was under way is counted by the protocol.
            return;
        }
    }

    @Override
    public void close() throws InterruptedException {
        threads.shutdownNow();
        if (server != null) {
            closeQuietly(server);
        }
        threads.awaitTermination(1, TimeUnit.SECONDS);
    }
}
