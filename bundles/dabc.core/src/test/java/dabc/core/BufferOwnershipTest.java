package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.Transition;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may touch a buffer, and what becomes of those that a synchronous module holds. */
class BufferOwnershipTest {
    /** Sends one buffer, and touches it again on command. */
    private static final class Careless extends AsyncModule {
        private final OutputPort out = output("Output", 3);
        private final Pool pool = privatePool(8, 2);
        private Buffer sent;

        Careless(String misuse) {
            command(Command.of("Touch", ""), arguments -> {
                switch (misuse) {
                    case "release" -> sent.release();
                    case "send" -> out.send(sent);
                    case "data" -> sent.data().putLong(0, -1);
                    case "header" -> sent.header();
                    case "setEvents" -> sent.setEvents(9);
                    default -> sent.share();
                }
                return Values.NONE;
            });
        }

        @Override
        public void process() {
            if (sent == null) {
                sent = Rig.numbered(pool.take(), 42);
                out.send(sent);
            }
        }
    }

    private static final class Keeper extends AsyncModule {
        private final InputPort in = input("Input", 3);
        private volatile Buffer kept;
        private volatile long valueAtClose;

        @Override
        protected void onInput(InputPort port) {
            kept = in.receive();
        }

        @Override
        public void close() {
            valueAtClose = kept.data().getLong(0);
            kept.release();
        }
    }

    @ParameterizedTest
    @CsvSource({"release,A", "release,B", "send,B", "data,A", "header,B", "setEvents,B", "share,B"})
    void aBufferThatTheConsumerHasIsOutOfTheSendersReach(String misuse, String consumerThread) throws Exception {
        try (Rig rig = new Rig()) {
            Keeper keeper = new Keeper();
            rig.node.configure(assembly -> {
                assembly.addModule(new Careless(misuse), "Sender", Values.of(Processor.THREAD, "A"));
                assembly.addModule(keeper, "Keeper", Values.of(Processor.THREAD, consumerThread));
                assembly.connect("Sender/Output", "Keeper/Input");
            });
            rig.node.perform(Transition.ENABLE, Transition.START);
            Rig.until(() -> keeper.kept != null);

            assertThatThrownBy(() -> rig.node.execute("Sender", "Touch", Values.NONE))
                    .hasMessageContaining("after it was passed on to Keeper");

            assertThat(rig.read("Sender/Output/EventsSent")).isEqualTo("1");
            rig.node.perform(Transition.HALT);
            assertThat(rig.node.problem()).isEmpty();
            assertThat(keeper.valueAtClose).isEqualTo(42);
        }
    }

    @Test
    void aSegmentIsReleasedOnlyWithItsBuffer() throws Exception {
        try (Rig rig = new Rig()) {
            rig.start(new Rig.Source() {
                @Override
                public void process() {
                    Buffer head = pool.take();
                    Buffer tail = pool.take();
                    head.append(tail);
                    try {
                        tail.release();
                    } finally {
                        head.release();
                    }
                }
            });
            Rig.until(() -> !rig.node.problem().isEmpty());
            assertThat(rig.node.problem()).contains("after it was appended to another");
        }
    }

    @Test
    void aPartMayReleaseOnAThreadOfItsOwnAndIsThenLeftAtDoStop() throws Exception {
        AtomicInteger entries = new AtomicInteger();
        AtomicInteger released = new AtomicInteger();
        try (Rig rig = new Rig()) {
            rig.start(new Trickle(3), new SyncModule() {
                private final InputPort in = input("Input", 3);

                @Override
                public void mainLoop() {
                    entries.incrementAndGet();
                    while (true) {
                        CompletableFuture.runAsync(receive(in)::release).join();
                        released.incrementAndGet();
                    }
                }
            });
            Rig.until(() -> released.get() == 3);
            rig.node.perform(Transition.STOP, Transition.START);
            Rig.until(() -> entries.get() == 2);
            rig.node.perform(Transition.HALT);
            assertThat(rig.node.problem()).isEmpty();
        }
    }

    /** Sends up to a number that the test raises, and does not end. */
    private static final class Trickle extends Rig.Source {
        private final AtomicLong allowed;

        Trickle(long first) {
            allowed = new AtomicLong(first);
        }

        @Override
        protected void onOutput(OutputPort port) {
            if (made.get() < allowed.get()) {
                super.onOutput(port);
            }
        }
    }

    /** Keeps two buffers in a local list while it drops a third, and passes them on after the fourth. */
    private static final class Batcher extends SyncModule {
        private final AtomicInteger seen = new AtomicInteger();
        private final InputPort in = input("Input", 3);
        private final OutputPort out = output("Output", 3);
        private final Pool pool = privatePool(8, 4);
        private final String keeps;

        Batcher(String keeps) {
            this.keeps = keeps;
        }

        @Override
        public void mainLoop() {
            while (true) {
                List<Buffer> batch = List.of(keep(receive(in)), keep(receive(in)));
                receive(in).release();
                take(pool).release();
                seen.addAndGet(3);
                receive(in).release();
                batch.forEach(buffer -> send(out, buffer));
            }
        }

        private Buffer keep(Buffer original) {
            if (keeps.equals("original")) {
                return original;
            }
            Buffer copy = keeps.equals("share")
                    ? original.share()
                    : Rig.numbered(take(pool), original.data().getLong(0));
            original.release();
            return copy;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"original", "share", "copy"})
    void aSynchronousModuleKeepsAllThatItHoldsOverDoStop(String keeps) throws Exception {
        try (Rig rig = new Rig()) {
            Trickle source = new Trickle(3);
            Batcher batcher = new Batcher(keeps);
            Rig.Sink sink = new Rig.Sink();
            rig.start(source, batcher, sink);
            Rig.until(() -> batcher.seen.get() == 3);

            rig.node.perform(Transition.STOP);
            source.allowed.set(4);
            rig.node.perform(Transition.START);
            Rig.until(() -> source.made.get() == 4);
            rig.node.perform(Transition.HALT);

            assertThat(rig.node.problem()).isEmpty();
            assertThat(sink.seen.get()).isEqualTo(2);
        }
    }

    @Test
    void aSynchronousSourceSendsItsWholeBatchAtDoHalt() throws Exception {
        AtomicInteger made = new AtomicInteger();
        try (Rig rig = new Rig()) {
            Rig.Sink sink = new Rig.Sink();
            SyncModule source = new SyncModule() {
                private final OutputPort out = output("Output", 3);
                private final Pool pool = privatePool(8, 8);

                @Override
                public void mainLoop() {
                    List<Buffer> batch = new ArrayList<>();
                    while (batch.size() < 3) {
                        batch.add(Rig.numbered(take(pool), made.getAndIncrement()));
                    }
                    take(pool).release();
                    while (!isHalting()) {
                        sleep(Duration.ofMillis(1));
                    }
                    sleep(Duration.ofMillis(1));
                    batch.forEach(buffer -> send(out, buffer));
                }
            };
            rig.start(source, sink);
            Rig.until(() -> made.get() == 3);
            rig.node.perform(Transition.HALT);

            assertThat(rig.node.problem()).isEmpty();
            assertThat(sink.seen.get()).isEqualTo(3);
        }
    }

    @Test
    void aSourceThatKeepsATemplateForGoodStillDrains() throws Exception {
        try (Rig rig = new Rig()) {
            Rig.Sink sink = new Rig.Sink();
            SyncModule source = new SyncModule() {
                private final OutputPort out = output("Output", 3);
                private final Pool pool = privatePool(8, 8);

                @Override
                public void mainLoop() {
                    Buffer template = take(pool);
                    try {
                        send(out, Rig.numbered(take(pool), 0));
                        sleep(Duration.ofHours(1));
                    } finally {
                        template.release();
                    }
                }
            };
            rig.start(source, sink);
            Rig.until(() -> sink.seen.get() == 1);
            rig.node.perform(Transition.HALT);
            assertThat(rig.node.problem()).isEmpty();
        }
    }
}
