package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.State;
import dabc.core.control.Transition;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DoHalt while a part waits: for input, room, time or memory. */
class WaitFaultsTest {
    private static final Duration HOUR = Duration.ofHours(1);

    @TempDir
    Path folder;

    /** Passes buffers on, and after five of them comes to a wait that nothing ends. */
    private static final class Waiter extends SyncModule {
        final AtomicBoolean waiting = new AtomicBoolean();
        private final InputPort in = input("Input", 3);
        private final OutputPort out = output("Output", 3);
        private final Pool pool = privatePool(8, 1);
        private final String wait;
        private Buffer hoarded;
        private int passed;

        Waiter(String wait) {
            this.wait = wait;
        }

        @Override
        public void mainLoop() {
            for (; ; passed++) {
                if (passed == 5 && !waiting.getAndSet(true)) {
                    enterWait();
                }
                send(out, receive(in));
            }
        }

        private void enterWait() {
            switch (wait) {
                case "awaitInput" -> awaitInput(in, HOUR);
                case "awaitOutput" -> awaitOutput(out, HOUR);
                case "sleep" -> sleep(HOUR);
                case "take" -> {
                    hoarded = take(pool);
                    take(pool);
                }
                case "takeInTime" -> {
                    hoarded = take(pool);
                    take(pool, HOUR);
                }
                default -> {}
            }
        }

        @Override
        public void close() {
            if (hoarded != null) {
                hoarded.release();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"receive,true", "awaitInput,true", "send,false", "awaitOutput,false", "sleep,false"})
    void haltCutsAWaitShortAndLosesNothing(String wait, boolean starved) throws Exception {
        try (Rig rig = new Rig()) {
            Rig.Source source = new Rig.Source() {
                @Override
                protected void onOutput(OutputPort port) {
                    if (!starved || made.get() < 5) {
                        super.onOutput(port);
                    }
                }
            };
            Waiter waiter = new Waiter(wait);
            // It takes two, so that the fifth buffer is the last that its queue has room for.
            Rig.Sink sink = new Rig.Sink() {
                @Override
                public void process() {
                    if (starved || isHalting()) {
                        super.process();
                    }
                    for (; seen.get() < 2 && in.canReceive(); seen.increment()) {
                        in.receive().release();
                    }
                }
            };
            rig.node.set("halttime", "60");
            rig.start(source, waiter, sink);
            Rig.until(waiter.waiting::get);
            rig.node.perform(Transition.HALT);

            assertThat(rig.node.problem()).isEmpty();
            assertThat(sink.seen.get()).isEqualTo(source.made.get()).isGreaterThanOrEqualTo(5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"take", "takeInTime"})
    void haltEndsAWaitForMemoryThatNeverComesAndCountsWhatIsLeft(String wait) throws Exception {
        try (Rig rig = new Rig()) {
            Rig.Source source = new Rig.Source();
            Waiter waiter = new Waiter(wait);
            Rig.Sink sink = new Rig.Sink();
            rig.start(source, waiter, sink);
            Rig.until(() -> waiter.waiting.get() && source.made.get() == 8 && sink.seen.get() == 5);
            rig.node.set("halttime", "0.3");
            rig.node.perform(Transition.HALT);

            assertThat(rig.node.problem()).contains("did not drain");
            assertThat(rig.eventsReportedLost()).isEqualTo(3);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anExhaustedPoolHoldsItsSourceUpAndLosesNothing(boolean halt) throws Exception {
        String pool = "<MemoryPool name='Pool'><NumBuffers value='7'/><FixedLayout value='true'/></MemoryPool>";
        AtomicBoolean hoards = new AtomicBoolean(true);
        Rig.Relay hoarder = new Rig.Relay() {
            private final List<Buffer> kept = new ArrayList<>();
            private final Timer poll = timer(() -> {});

            @Override
            public void process() {
                while (in.canReceive()) {
                    kept.add(in.receive());
                }
                if (hoards.get()) {
                    poll.after(Duration.ofMillis(2));
                } else {
                    finish();
                }
            }

            @Override
            public boolean finish() {
                kept.forEach(out::send);
                kept.clear();
                return true;
            }
        };
        try (Rig rig = new Rig(folder, pool)) {
            Rig.Source source = Rig.Source.of(1000);
            Rig.Sink sink = new Rig.Sink();
            rig.start(source, hoarder, sink);
            Rig.until(() -> rig.read("M1/Input/EventsReceived").equals("7"));
            assertThat(rig.node.state()).isEqualTo(State.RUNNING);
            if (!halt) {
                hoards.set(false);
                Rig.until(() -> rig.node.state() == State.READY);
            }
            rig.node.perform(Transition.HALT);

            assertThat(rig.node.problem()).isEmpty();
            assertThat(sink.seen.get()).isEqualTo(source.made.get()).isEqualTo(halt ? 7 : 1000);
        }
    }
}
