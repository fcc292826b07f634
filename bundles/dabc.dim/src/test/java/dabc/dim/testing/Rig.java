package dabc.dim.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import dabc.dim.DimNameServer;
import dabc.dim.DimServer;
import dabc.dim.DimSettings;
import dabc.dim.internal.client.Client;
import dabc.dim.internal.dns.NameServer;
import dabc.dim.internal.net.Hosts;
import dabc.dim.internal.net.Timing;
import dabc.dim.internal.server.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts DIM parties on loopback, collects their log, and closes them after the test. */
public final class Rig implements AfterEachCallback {
    /** Long enough for a loaded machine; only a failing test waits for it. */
    public static final Duration PATIENCE = Duration.ofSeconds(Long.getLong("dabc.test.patience", 60));
    /** Retries quickly, and gives up on nobody. */
    public static final Timing QUICK = timing(PATIENCE, Duration.ofHours(1), Duration.ofHours(1));

    public final List<String> log = new CopyOnWriteArrayList<>();
    public final int port = freePort();

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();

    public static Timing timing(Duration heartbeat, Duration watchdog, Duration stall) {
        return new Timing(Duration.ofMillis(20), Duration.ofMillis(50), heartbeat, watchdog, stall, Duration.ZERO);
    }

    public static void eventually(Runnable assertion) {
        Awaitility.await()
                .atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .pollInSameThread()
                .ignoreExceptions()
                .untilAsserted(assertion::run);
    }

    public static <T> T result(CompletableFuture<T> future) {
        return future.copy()
                .orTimeout(PATIENCE.toSeconds() + 5, TimeUnit.SECONDS)
                .join();
    }

    /** Lies below the range from which the system hands out ports, so it stays free over a restart. */
    public static int freePort() {
        while (true) {
            int port = 20_000 + new Random().nextInt(10_000);
            try (ServerSocket probe = new ServerSocket(port, 1, Hosts.LOOPBACK)) {
                return probe.getLocalPort();
            } catch (BindException e) {
                continue;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public DimSettings settings() {
        return DimSettings.defaults()
                .withNameServers("127.0.0.1")
                .withNameServerPort(port)
                .withWriteTimeout(PATIENCE)
                .withLog((level, message) -> log.add(level + " " + message));
    }

    public DimNameServer nameServer() throws IOException {
        return nameServer(settings());
    }

    public DimNameServer nameServer(DimSettings settings) throws IOException {
        return own(NameServer.open(settings, QUICK));
    }

    /** A server that clients can find. */
    public DimServer server(String name) throws IOException {
        return server(name, settings());
    }

    public DimServer server(String name, DimSettings settings) throws IOException {
        DimServer server = own(Server.open(name, settings, QUICK));
        result(server.register());
        return server;
    }

    public DimServer unregistered(String name) throws IOException {
        return own(Server.open(name, settings(), QUICK));
    }

    public DimClient client() throws IOException {
        return own(Client.open(settings(), QUICK));
    }

    public RawPeer connect(InetSocketAddress address) throws IOException {
        return own(new RawPeer(new Socket(address.getAddress(), address.getPort())));
    }

    public static List<String> names(DimClient client, String pattern) {
        return result(client.browse(pattern, PATIENCE)).stream()
                .map(DimEntry::name)
                .toList();
    }

    public static void awaitName(DimClient client, String name) {
        eventually(() -> assertThat(names(client, name)).isNotEmpty());
    }

    public void awaitLog(String part) {
        eventually(() -> assertThat(log).anyMatch(line -> line.contains(part)));
    }

    public <T extends AutoCloseable> T own(T resource) {
        resources.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!resources.isEmpty()) {
            resources.pop().close();
        }
        // The loop survives faults in our own code, so they would otherwise go unseen.
        assertThat(log).noneMatch(line -> line.matches(".*(a task|a timer|a socket event|closing) failed.*"));
        assertThat(log).noneMatch(line -> line.contains("event loop stopped"));
    }
}
