package dabc.gui.internal.mbssim;

import dabc.core.DabcException;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.dim.DimSettings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A stand-in MBS system. The thread that makes it also runs and closes it; any thread may give it orders. */
final class SimulatedMbs implements AutoCloseable {
    private static final long SAMPLE_NS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final int MOST_WAITING = 256;

    private final BlockingQueue<String> orders = new ArrayBlockingQueue<>(MOST_WAITING);
    private final Options options;
    private final DimFace face;
    private final Acquisition acquisition;
    private final Dispatcher dispatcher;
    private boolean ended;

    /** @param nodes makes the DABC node that carries the data */
    SimulatedMbs(Options options, Function<NodeOptions, Node> nodes) {
        this.options = options;
        face = new DimFace(options, this::order);
        String master = options.nodes().get(0).name();
        acquisition = new Acquisition(
                options, nodes.apply(NodeOptions.empty("Mbs").console(text -> {}, text -> say(master, text, true))));
        dispatcher = new Dispatcher(
                acquisition,
                (crate, text) -> say(crate.name, text, false),
                (crate, text) -> say(crate.name, text, true),
                () -> ended = true);
    }

    private void say(String node, String text, boolean warning) {
        options.console().accept(node + ": " + text);
        face.log(node, text, warning);
    }

    void order(String line) {
        if (!orders.offer(line)) {
            say(options.nodes().get(0).name(), "A command is refused: " + MOST_WAITING + " are waiting", true);
        }
    }

    /** With the ports that the nodes have got. */
    List<Options.Place> places() {
        return acquisition.crates().stream().map(Crate::place).toList();
    }

    /**
     * Obeys until {@code exit} or an interrupt.
     *
     * @param whenListening called once the data servers listen; the name server may still be missing then
     */
    void run(Runnable whenListening) throws IOException, InterruptedException {
        acquisition.open();
        DimSettings dim = options.dim();
        CompletableFuture<Void> registered = dim == null
                ? CompletableFuture.completedFuture(null)
                : face.open(dim, acquisition.crates(), dispatcher);
        whenListening.run();
        long sampleAtNs = System.nanoTime() + SAMPLE_NS;
        while (!ended) {
            if (registered.isCompletedExceptionally()) {
                String refusal = registered
                        .handle((unused, failure) -> DabcException.describe(failure))
                        .join();
                throw new DabcException(refusal + "; end the other MBS, or give --names");
            }
            String line = orders.poll(sampleAtNs - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (line != null) {
                dispatcher.execute(line);
            }
            if (System.nanoTime() - sampleAtNs >= 0) {
                acquisition.crates().forEach(Crate::sample);
                sampleAtNs = System.nanoTime() + SAMPLE_NS;
            }
            face.update();
        }
    }

    @Override
    public void close() {
        acquisition.close();
        face.close();
    }
}
