package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunSequence;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Every hook against every fault, under the sequence of {@code dabc run}, whose thread SIGTERM interrupts. */
class HookFaultsTest {
    private static final List<String> HOOKS = Stream.of(
                    "application configure open assemble configured enable start stop halting halt close",
                    "device configure createTransport open start stop close",
                    "module configure open start process timer command stop finish close",
                    "transport configure open start process endOfBatch stop finish close",
                    "runfunc run")
            .map(line -> List.of(line.split(" ")))
            .flatMap(words -> words.stream().skip(1).map(hook -> words.get(0) + "." + hook))
            .toList();

    private static final Set<String> REACHED_BY_HALT = Set.of("halting", "halt", "finish", "close");

    @TempDir
    Path folder;

    private interface Case {
        void run(String hook) throws Exception;
    }

    /** A process's life: it opens the node, runs it, and closes it. */
    private static final class Life {
        final CompletableFuture<Rig> rig = new CompletableFuture<>();
        final FutureTask<Boolean> endedWell;
        final Thread main;

        Life(Stage stage, double haltTime, double transitionTimeout) {
            endedWell = new FutureTask<>(() -> {
                try (Rig opened = stage.open(haltTime, transitionTimeout)) {
                    rig.complete(opened);
                    return RunSequence.run((LocalNode) opened.node, () -> {}, () -> false);
                }
            });
            main = new Thread(endedWell);
            main.start();
        }

        /** Does what it takes to get to the hook. */
        void leadTo(String hook, Stage stage) {
            Rig.until(() -> stage.reached.getCount() == 0 || stage.arrived.get() > 20 || endedWell.isDone());
            if (stage.reached.getCount() > 0 && !endedWell.isDone()) {
                if (hook.endsWith(".stop")) {
                    rig.join().node.request(Transition.STOP);
                } else if (hook.endsWith(".command")) {
                    rig.join().node.item("Relay").orElseThrow().submit("Poke", Values.NONE);
                } else if (REACHED_BY_HALT.contains(hook.split("\\.")[1])) {
                    main.interrupt();
                }
            }
            Rig.until(() -> stage.reached.getCount() == 0 || endedWell.isDone());
        }

        /** Gives the log. What the source made has arrived, or the halt has named it. */
        String end(Stage stage) throws Exception {
            endedWell.get(120, TimeUnit.SECONDS);
            assertThat(rig.join().node.state()).isEqualTo(State.HALTED);
            assertThat(stage.arrived.get() + rig.join().eventsReportedLost())
                    .as("%s", rig.join().log)
                    .isEqualTo(stage.source.made.get());
            return String.join("\n", rig.join().log);
        }
    }

    /** All at once, since they mostly wait. */
    private static Stream<DynamicTest> forEachHook(Case test) {
        List<FutureTask<Boolean>> runs = HOOKS.stream()
                .map(hook -> new FutureTask<>(() -> {
                    test.run(hook);
                    return true;
                }))
                .toList();
        runs.forEach(run -> new Thread(run).start());
        return HOOKS.stream()
                .map(hook -> DynamicTest.dynamicTest(hook, () -> {
                    try {
                        runs.get(HOOKS.indexOf(hook)).get();
                    } catch (ExecutionException e) {
                        throw e.getCause();
                    }
                }));
    }

    @TestFactory
    Stream<DynamicTest> anExceptionIsReportedAndEveryEventAccountedFor() {
        return forEachHook(hook -> {
            Stage stage = new Stage(folder, hook, false);
            Life life = new Life(stage, 60, 60);
            life.leadTo(hook, stage);
            if (hook.equals("module.command")) {
                // Only its caller hears of it, and the run goes on.
                long before = stage.arrived.get();
                Rig.until(() -> stage.arrived.get() > before + 20);
                life.main.interrupt();
                assertThat(life.end(stage)).doesNotContain("ERROR");
            } else {
                assertThat(life.end(stage)).contains("a bug in " + hook);
                assertThat(life.endedWell.get()).isEqualTo(hook.equals("application.close"));
            }
        });
    }

    @TestFactory
    Stream<DynamicTest> sigtermInAHookLosesNothing() {
        return forEachHook(hook -> {
            Stage stage = new Stage(folder, hook, true);
            Life life = new Life(stage, 60, 60);
            life.leadTo(hook, stage);
            life.main.interrupt();
            stage.release.countDown();
            assertThat(life.end(stage)).doesNotContain("ERROR");
            assertThat(stage.arrived.get()).isEqualTo(stage.source.made.get());
        });
    }

    @TestFactory
    Stream<DynamicTest> sigtermEndsTheProcessThoughAHookNeverReturns() {
        return forEachHook(hook -> {
            Stage stage = new Stage(folder, hook, true);
            try {
                Life life = new Life(stage, 0.3, 1);
                life.leadTo(hook, stage);
                life.main.interrupt();
                String log = life.end(stage);
                assumeTrue(stage.reached.getCount() == 0, "the machine was too slow to get to the hook in time");
                assertThat(log).containsPattern("took longer than|did not drain|did not close|left behind|Interrupted");
            } finally {
                stage.release.countDown();
            }
        });
    }
}
