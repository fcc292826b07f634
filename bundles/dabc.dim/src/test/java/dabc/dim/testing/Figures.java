package dabc.dim.testing;

import dabc.dim.DimClient;
import dabc.dim.DimNameServer;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;

/** Measures the figures of the manual, with the standard timing and all parties in one fresh JVM. */
public final class Figures {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int SERVICES = 10_000;
    private static final int SUBSCRIBERS = 100;
    private static final int UPDATES = 2_000;

    private Figures() {}

    public static void main(String[] arguments) throws Exception {
        DimSettings quiet = DimSettings.defaults().withNameServers("localhost").withLog((level, message) -> {});
        DimNameServer first = DimNameServer.open(quiet.withNameServerPort(0));
        DimSettings settings = quiet.withNameServerPort(first.address().getPort());
        long startNs = System.nanoTime();
        try (DimServer server = DimServer.open("S", settings);
                DimClient client = DimClient.open(settings)) {
            IntStream.range(0, SERVICES).forEach(i -> server.addService("S/many/" + i, DimValue.of("I", i)));
            server.register().join();
            int found = client.browse("S/many/*", TIMEOUT).join().size();
            System.out.printf("%d services added, registered and browsed: %.0f ms%n", found, millisSince(startNs));
            first.close();
            try (DimNameServer second = DimNameServer.open(settings)) {
                startNs = System.nanoTime();
                CountDownLatch visible = new CountDownLatch(1);
                client.subscribe("S/many/" + (SERVICES - 1), value -> visible.countDown());
                visible.await();
                System.out.printf("visible again at %s: %.0f ms%n", second.address(), millisSince(startNs));
                measureUpdates(server, settings);
            }
        }
    }

    private static void measureUpdates(DimServer server, DimSettings settings) throws Exception {
        DimValue rate = DimValue.ofBytes("C:72", ByteBuffer.allocate(72));
        DimService service = server.addService("S/rate", rate);
        Semaphore arrived = new Semaphore(0);
        List<DimClient> clients = new ArrayList<>();
        for (int i = 0; i < SUBSCRIBERS; i++) {
            clients.add(DimClient.open(settings));
            clients.get(i).subscribe("S/rate", value -> arrived.release());
        }
        arrived.acquire(SUBSCRIBERS);
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long loop = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("DIM server S"))
                .findAny()
                .orElseThrow()
                .getId();
        long loopNs = threads.getThreadCpuTime(loop);
        long callerNs = 0;
        // One at a time, so that no two updates share a write.
        for (int i = 0; i < UPDATES; i++) {
            long beforeNs = threads.getCurrentThreadCpuTime();
            service.update(rate);
            callerNs += threads.getCurrentThreadCpuTime() - beforeNs;
            arrived.acquire(SUBSCRIBERS);
        }
        loopNs = threads.getThreadCpuTime(loop) - loopNs;
        System.out.printf(
                "CPU time of an update to %d subscribers: caller %.1f us, loop %.0f us%n",
                SUBSCRIBERS, callerNs / 1e3 / UPDATES, loopNs / 1e3 / UPDATES);
        clients.forEach(DimClient::close);
    }

    private static double millisSince(long startNs) {
        return (System.nanoTime() - startNs) / 1e6;
    }
}
