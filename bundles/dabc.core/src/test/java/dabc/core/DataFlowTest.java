package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.Node;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataFlowTest {
    private final Rig rig = new Rig();
    private final Node node = rig.node;
    private final Rig.Source source = new Rig.Source();
    private final Rig.Sink sink = new Rig.Sink();

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void nothingIsLostOrRepeatedOverManyStopsAndTheHalt() throws Exception {
        rig.start(source, new Rig.Relay(), new Rig.Copier(), new Rig.Copier(), new Rig.Relay(), sink);
        for (int round = 1; round <= 100; round++) {
            long before = sink.seen.get();
            Rig.until(() -> sink.seen.get() > before);
            node.perform(Transition.STOP, Transition.START);
        }
        node.perform(Transition.HALT);

        assertThat(node.problem()).isEmpty();
        assertThat(sink.seen.get()).isEqualTo(source.made.get());
    }

    @Test
    void aFullQueueHoldsTheSourceUpAndHaltFromReadyDrainsIt() throws Exception {
        rig.start(source, sink.open(false));
        Rig.until(() -> source.made.get() == 3);
        node.perform(Transition.STOP);
        assertThat(rig.read("M1/Input/InputQueueFill")).isEqualTo("3");
        assertThat(rig.read("M0/Output/EventsSent")).isEqualTo("3");
        assertThat(rig.read("Pools/Pool/BuffersInUse")).isEqualTo("3");

        node.perform(Transition.HALT);

        assertThat(sink.seen.get()).isEqualTo(3);
        assertThat(node.problem()).isEmpty();
    }

    @Test
    void whatNobodyTakesIsCountedAndReported() throws Exception {
        node.set("halttime", "0.2");
        rig.start(source, new AsyncModule() {
            final InputPort in = input("Input", 3);
        });
        Rig.until(() -> source.made.get() == 3);

        node.perform(Transition.HALT);

        assertThat(node.problem()).contains("3 events in 3 buffers were never taken from the queue at M1/Input");
    }

    @Test
    void anUnconnectedOutputCountsWhatItDiscardsAndCommandsStillGetThrough() throws Exception {
        rig.start(source);
        Rig.until(() -> source.made.get() > 1000);
        node.perform(Transition.STOP);

        assertThat(rig.read("M0/Output/EventsDiscarded")).isEqualTo(Long.toString(source.made.get()));
    }

    @Test
    void buffersSentBeyondTheQueueWaitInOrder() throws Exception {
        Rig.Source burst = new Rig.Source() {
            @Override
            public void process() {
                for (; made.get() < 40; made.increment()) {
                    out.send(Rig.numbered(pool.take(), made.get()));
                }
                endOfData();
            }
        };
        rig.start(burst, sink);

        Rig.until(() -> node.state() == State.READY);
        assertThat(sink.seen.get()).isEqualTo(40);
    }

    private static final class Player extends AsyncModule {
        final Counter hits = counter("Hits", "", "");
        private final DuplexPort port = duplex("Port", 2);
        private final Pool pool = privatePool(8, 1);
        private boolean serves;

        @Override
        public void process() {
            if (serves) {
                serves = false;
                port.send(pool.take());
            }
            while (port.canReceive()) {
                hits.increment();
                Buffer ball = port.receive();
                if (isHalting()) {
                    ball.release();
                } else {
                    port.send(ball);
                }
            }
        }
    }

    @Test
    void bidirectionalPortsCarryBothWaysAndTheirLoopDoesNotHoldUpTheHalt() throws Exception {
        Player first = new Player();
        first.serves = true;
        node.configure(assembly -> {
            assembly.addModule(first, "A", Values.NONE);
            assembly.addModule(new Player(), "B", Values.NONE);
            assembly.connect("A/Port", "B/Port");
        });
        node.perform(Transition.ENABLE, Transition.START);
        Rig.until(() -> first.hits.get() > 100);

        node.perform(Transition.HALT);

        assertThat(node.problem()).doesNotContain("did not drain").doesNotContain("never released");
    }

    @Test
    void aSynchronousModuleServesCommandsAndTimesOutWhileItWaits() throws Exception {
        Key<Integer> number = Key.ofInt("Number", 0, "").required();
        AtomicInteger entered = new AtomicInteger();
        AtomicInteger timeouts = new AtomicInteger();
        rig.start(
                new Rig.Source() {
                    @Override
                    public void process() {}
                },
                new SyncModule() {
                    final InputPort in = input("Input");

                    @Override
                    public void configure() {
                        command(
                                Command.of("Double", "", number),
                                arguments -> Values.of(number, 2 * arguments.get(number)));
                    }

                    @Override
                    public void mainLoop() {
                        entered.incrementAndGet();
                        timeouts.addAndGet(awaitInput(in, Duration.ofMillis(5)) ? 0 : 1);
                        receive(in);
                    }
                });
        Rig.until(() -> timeouts.get() == 1);

        assertThat(node.execute("M1", "Double", Values.from(Map.of("Number", "21")))
                        .get(number))
                .isEqualTo(42);
        assertThatThrownBy(() -> node.execute("M1", "Double", Values.NONE)).hasMessage("Number needs a value");
        assertThatThrownBy(() -> node.execute("M1", "Double", Values.from(Map.of("Numbr", 1))))
                .hasMessageContaining("no argument Numbr");
        assertThatThrownBy(() -> node.execute("M1", "Duble", Values.NONE)).hasMessageContaining("did you mean Double?");
        assertThat(entered).hasValue(1);

        node.perform(Transition.STOP, Transition.START);
        Rig.until(() -> entered.get() == 2);
        node.perform(Transition.HALT);
        assertThat(node.problem()).isEmpty();
    }

    @Test
    void modulesThatNameOneThreadShareItAndTheirTimersRunOnlyWhileRunning() throws Exception {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        AtomicInteger ticks = new AtomicInteger();
        class Ticker extends AsyncModule {
            private final Timer timer = timer(() -> {
                threads.add(Thread.currentThread());
                ticks.incrementAndGet();
            });

            @Override
            public void open() {
                timer.every(Duration.ofMillis(1));
            }
        }
        node.configure(assembly -> Stream.of("A", "B")
                .forEach(name -> assembly.addModule(new Ticker(), name, Values.of(Processor.THREAD, "Shared"))));
        node.perform(Transition.ENABLE);
        assertThat(ticks).hasValue(0);

        node.perform(Transition.START);

        Rig.until(() -> ticks.get() > 20);
        assertThat(threads).extracting(Thread::getName).containsExactly("dabc-Shared");
    }

    @Test
    void aLeakIsReportedWithItsOwner() throws Exception {
        rig.start(Rig.Source.of(2), new Rig.Relay() {
            @Override
            public void process() {
                while (in.canReceive()) {
                    in.receive();
                }
            }
        });
        Rig.until(() -> node.state() == State.READY);
        node.perform(Transition.HALT);

        assertThat(node.problem()).isEqualTo("M1 never released 2 buffers of pool Pool, holding 2 events");
    }

    @ParameterizedTest
    @CsvSource({"false,released after it was released by M0", "true,released after it was sent through M1/Input"})
    void aSecondReleaseIsARunErrorThatNamesTheOwner(boolean sent, String report) throws Exception {
        rig.start(
                new Rig.Source() {
                    @Override
                    public void process() {
                        Buffer buffer = Rig.numbered(pool.take(), 0);
                        if (sent) {
                            out.send(buffer);
                        } else {
                            buffer.release();
                        }
                        buffer.release();
                    }
                },
                sink.open(false));

        Rig.until(() -> node.state() == State.READY);
        assertThat(node.problem()).isEqualTo("M0: a buffer of pool Pool was " + report);
    }
}
