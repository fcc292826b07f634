package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** A node for one test, with its log, and modules that pass numbered buffers. */
final class Rig implements AutoCloseable {
    static final Key<Integer> SIZE = Key.ofInt("BufferSize", 256, "");

    final List<String> log = new CopyOnWriteArrayList<>();
    final Node node;

    Rig() {
        node = TestNodes.open(NodeOptions.empty("Test").console(log::add, log::add), List.of());
    }

    Rig(Path folder, String contextBody, Class<?>... components) throws IOException {
        Path file = Files.writeString(
                folder.resolve("setup.xml"),
                "<dabc version=\"1\"><Context name=\"Test\">\n" + contextBody + "\n</Context></dabc>");
        node = TestNodes.open(NodeOptions.of(file).console(log::add, log::add), List.of(components));
    }

    /** Makes the modules M0, M1 and so on, each connected to the next. */
    void configure(ProcessingModule... chain) throws InterruptedException {
        node.configure(assembly -> {
            for (int i = 0; i < chain.length; i++) {
                assembly.addModule(chain[i], "M" + i, Values.NONE);
                if (i > 0) {
                    assembly.connect("M" + (i - 1) + "/Output", "M" + i + "/Input");
                }
            }
        });
    }

    void start(ProcessingModule... chain) throws InterruptedException {
        configure(chain);
        node.perform(Transition.ENABLE, Transition.START);
    }

    String read(String path) {
        return node.parameter(path).orElseThrow().read().text();
    }

    /** The sum of the events that the last DoHalt has named as left behind. The balance names them a second time. */
    long eventsReportedLost() {
        return Pattern.compile("(\\d+) events")
                .matcher(node.problem().replaceAll("does not balance[^;]*", ""))
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
    }

    static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofSeconds(60))
                .until(condition);
    }

    @Override
    public void close() {
        node.close();
    }

    static Buffer numbered(Buffer buffer, long number) {
        buffer.data().putLong(0, number).limit(8);
        buffer.setEvents(1);
        return buffer;
    }

    @DabcName("Source")
    public static class Source extends AsyncModule {
        final Counter made = counter("Made", "", "");
        final OutputPort out = output("Output", 3);
        final Pool pool = pool("Pool", SIZE);
        long limit = Long.MAX_VALUE;

        static Source of(long buffers) {
            Source source = new Source();
            source.limit = buffers;
            return source;
        }

        @Override
        protected void onOutput(OutputPort port) {
            Buffer buffer = made.get() < limit ? pool.take() : null;
            if (buffer != null) {
                port.send(numbered(buffer, made.get()));
                made.increment();
            } else if (made.get() == limit) {
                endOfData();
            }
        }
    }

    static class Relay extends AsyncModule {
        final InputPort in = input("Input", 3);
        final OutputPort out = output("Output", 3);

        @Override
        public void process() throws Exception {
            while (out.canSend() && in.canReceive()) {
                out.send(in.receive());
            }
        }
    }

    /** Copies each buffer, and so waits while it holds one. */
    static class Copier extends SyncModule {
        final InputPort in = input("Input", 3);
        final OutputPort out = output("Output", 3);
        final Pool pool = privatePool(8, 1);

        @Override
        public void mainLoop() {
            while (true) {
                Buffer original = receive(in);
                Buffer copy = numbered(take(pool), original.data().getLong(0));
                original.release();
                send(out, copy);
            }
        }
    }

    /** Fails the run if a number is missing or repeated. */
    @DabcName("Sink")
    public static class Sink extends AsyncModule {
        final Counter seen = counter("Seen", "", "");
        final InputPort in = input("Input", 3);
        private volatile boolean open = true;

        Sink open(boolean takes) {
            open = takes;
            return this;
        }

        @Override
        public void process() {
            while ((open || isHalting()) && in.canReceive()) {
                Buffer buffer = in.receive();
                long number = buffer.data().getLong(0);
                buffer.release();
                assertThat(number).isEqualTo(seen.get());
                seen.increment();
            }
        }
    }
}
