package dabc.gui.internal.mbssim;

import dabc.core.control.Node;
import dabc.core.control.Transition;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** The data path of all simulated nodes. It is one DABC node, whose servers listen for as long as it lives. */
final class Acquisition implements AutoCloseable {
    /** How long a stop waits for its trigger to be read out, which a client that does not read can prevent. */
    private static final long LAST_EVENTS_NS = TimeUnit.SECONDS.toNanos(2);

    private final Node data;
    private final TriggerBus bus;
    private final List<Crate> crates;
    private boolean used;

    Acquisition(Options options, Node data) {
        TriggerBus triggers = new TriggerBus(options.nodes().size(), options.eventsPerSecond());
        this.data = data;
        bus = triggers;
        crates = IntStream.range(0, options.nodes().size())
                .mapToObj(index -> new Crate(index, options, data, triggers))
                .toList();
    }

    List<Crate> crates() {
        return crates;
    }

    void open() throws InterruptedException {
        data.configure(assembly -> crates.forEach(crate -> crate.assemble(assembly)));
        crates.forEach(Crate::assembled);
        data.perform(Transition.ENABLE, Transition.START);
    }

    /** A failed write has stopped the data path too. */
    void start() throws InterruptedException {
        data.perform(Transition.START);
        bus.setRunning(true);
    }

    void stop() throws InterruptedException {
        bus.setRunning(false);
        long beganNs = System.nanoTime();
        while (!bus.isReadOut() && System.nanoTime() - beganNs < LAST_EVENTS_NS) {
            Thread.sleep(Readout.TICK.toMillis() / 2);
        }
    }

    void setRate(double eventsPerSecond) {
        bus.setRate(eventsPerSecond);
    }

    /** When the last task has ended, the clients are sent away and the event numbers begin again. */
    void resetIfUnused() throws InterruptedException {
        boolean wasUsed = used;
        used = crates.stream().anyMatch(crate -> !crate.tasks.isEmpty());
        if (wasUsed && !used) {
            // A halt that drops what no client took has logged that.
            data.request(Transition.HALT).exceptionally(failure -> null).join();
            bus.clear();
            open();
        }
    }

    @Override
    public void close() {
        bus.setRunning(false);
        data.close();
    }
}
