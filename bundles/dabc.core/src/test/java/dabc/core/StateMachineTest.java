package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.Node;
import dabc.core.control.NodeListener;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StateMachineTest {
    private final Rig rig = new Rig();
    private final Node node = rig.node;

    @AfterEach
    void close() {
        rig.close();
    }

    @ParameterizedTest
    @CsvSource({
        // Where each of Configure, Enable, Start, Stop, Halt and Error leads; - is a refusal.
        "'', CONFIGURED - - - HALTED FAILURE",
        "CONFIGURE, CONFIGURED READY - - HALTED FAILURE",
        "CONFIGURE ENABLE, - READY RUNNING READY HALTED FAILURE",
        "CONFIGURE ENABLE START, - - RUNNING READY HALTED FAILURE",
        "ERROR, - - - - HALTED FAILURE"
    })
    void followsTheManualsTable(String way, String outcomes) throws Exception {
        for (Transition transition : Transition.values()) {
            node.perform(Stream.of(("HALT " + way).split(" "))
                    .map(Transition::valueOf)
                    .toArray(Transition[]::new));
            State before = node.state();
            String outcome = outcomes.split(" ")[transition.ordinal()];
            if (outcome.equals("-")) {
                assertThatThrownBy(() -> node.perform(transition))
                        .hasMessageContaining("not allowed in the state " + before.label());
            } else {
                node.perform(transition);
            }
            assertThat(node.state()).isEqualTo(outcome.equals("-") ? before : State.valueOf(outcome));
        }
    }

    /** Throws or hangs in one of its hooks. */
    private static final class Faulty extends Rig.Relay {
        final CountDownLatch release = new CountDownLatch(1);
        private final String hook;
        private final boolean hangs;

        Faulty(String hook, boolean hangs) {
            this.hook = hook;
            this.hangs = hangs;
        }

        private void reach(String name) {
            while (hook.equals(name) && hangs && release.getCount() > 0) {
                // Deaf to interrupts, as a driver call is.
                Thread.interrupted();
                LockSupport.parkNanos(5_000_000);
            }
            if (hook.equals(name) && !hangs) {
                throw new DabcException("the crate is on fire");
            }
        }

        @Override
        public void configure() {
            reach("configure");
        }

        @Override
        public void open() {
            reach("open");
        }

        @Override
        public void start() {
            reach("start");
        }

        @Override
        public void stop() {
            reach("stop");
        }

        @Override
        public boolean finish() {
            reach("finish");
            return true;
        }

        @Override
        public void close() {
            reach("close");
        }
    }

    @ParameterizedTest
    @CsvSource({"configure,DoConfigure", "open,DoConfigure", "start,DoStart", "stop,DoStop"})
    void aHookThatThrowsGivesFailureWithTheReason(String hook, String transition) throws Exception {
        assertThatThrownBy(() -> runAndStop(new Faulty(hook, false)))
                .hasMessage(transition + " failed: M1: the crate is on fire");

        assertThat(node.state()).isEqualTo(State.FAILURE);
        assertThat(rig.read("Problem")).contains("the crate is on fire");
        assertRecovers();
    }

    @ParameterizedTest
    @ValueSource(strings = {"configure", "open", "start", "stop"})
    void aHookThatHangsGivesFailureAndHaltStillRecovers(String hook) throws Exception {
        Faulty module = new Faulty(hook, true);
        node.set("transitiontimeout", "0.5");
        node.set("halttime", "0.1");

        assertThatThrownBy(() -> runAndStop(module)).hasMessageContaining("took longer than the limit of 0.5 s");

        assertThat(node.state()).isEqualTo(State.FAILURE);
        node.perform(Transition.HALT);
        node.set("transitiontimeout", "60");
        node.set("halttime", "60");
        assertRecovers();
        module.release.countDown();
    }

    @ParameterizedTest
    @CsvSource({
        "finish,false,the crate is on fire",
        "close,false,the crate is on fire",
        "finish,true,did not drain",
        "close,true,did not close"
    })
    void haltEndsWhateverAPartDoesAndSaysSo(String hook, boolean hangs, String report) throws Exception {
        Faulty module = new Faulty(hook, hangs);
        rig.start(new Rig.Source(), module, new Rig.Sink());
        node.set("halttime", hangs ? "0.3" : "60");

        node.perform(Transition.HALT);

        module.release.countDown();
        assertThat(node.state()).isEqualTo(State.HALTED);
        assertThat(node.problem()).contains("M1").contains(report);
    }

    private void runAndStop(Faulty module) throws InterruptedException {
        rig.start(new Rig.Source(), module, new Rig.Sink());
        node.perform(Transition.STOP);
    }

    private void assertRecovers() throws InterruptedException {
        node.perform(Transition.HALT);
        assertThat(node.root().children()).isEmpty();
        Rig.Sink sink = new Rig.Sink();
        rig.start(Rig.Source.of(10), sink);
        Rig.until(() -> node.state() == State.READY);
        assertThat(sink.seen.get()).isEqualTo(10);
    }

    @Test
    void aRunErrorStopsToReadyAndStartCarriesOn() throws Exception {
        AtomicBoolean broken = new AtomicBoolean(true);
        Rig.Sink sink = new Rig.Sink();
        rig.start(
                Rig.Source.of(100),
                new Rig.Relay() {
                    @Override
                    public void process() throws Exception {
                        if (broken.get()) {
                            throw new IOException("the cable is loose");
                        }
                        super.process();
                    }
                },
                sink);
        Rig.until(() -> node.state() == State.READY);
        assertThat(node.problem()).isEqualTo("M1: the cable is loose");

        broken.set(false);
        node.perform(Transition.START);

        Rig.until(() -> node.state() == State.READY);
        assertThat(sink.seen.get()).isEqualTo(100);
        assertThat(node.problem()).isEmpty();
    }

    @Test
    void listenersHearEveryStateAndEveryParameterThatComesAndGoes() throws Exception {
        List<String> heard = new CopyOnWriteArrayList<>();
        node.addListener(new NodeListener() {
            @Override
            public void stateChanged(State state, String problem) {
                heard.add(state.label());
            }

            @Override
            public void parameterAdded(Item item, Parameter parameter) {
                heard.add("+" + parameter.name());
            }

            @Override
            public void parameterChanged(Item item, Parameter parameter, Reading reading) {
                heard.add(parameter.name() + "=" + reading.text());
            }

            @Override
            public void parameterRemoved(Item item, Parameter parameter) {
                heard.add("-" + parameter.name());
            }
        });
        rig.start(Rig.Source.of(5), new Rig.Sink());
        Rig.until(() -> heard.contains("Seen=5") && node.state() == State.READY);
        node.close();

        assertThat(heard)
                .containsSubsequence("Halted", "+Seen", "Configured", "Ready", "Running", "Ready", "-Seen", "Halted");
    }
}
