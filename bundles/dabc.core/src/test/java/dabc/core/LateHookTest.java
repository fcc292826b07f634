package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.core.control.State;
import dabc.core.control.Transition;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hook outlasts its transition's deadline and the DoHalt, and then returns. */
class LateHookTest {
    private static final List<String> CALLS = new CopyOnWriteArrayList<>();
    private static volatile String slowHook = "";
    private static volatile CompletableFuture<Thread> reached = new CompletableFuture<>();
    private static volatile CompletableFuture<Boolean> release = new CompletableFuture<>();

    @TempDir
    Path folder;

    /** Blocks the first time, deaf to interrupts as a driver call is. */
    private static void reach(String hook) {
        CALLS.add(hook);
        if (hook.equals(slowHook) && reached.complete(Thread.currentThread())) {
            release.join();
            Thread.interrupted();
        }
    }

    @DabcName("App")
    public static final class App extends Application {
        @Override
        public void open() {
            reach("application.open");
        }

        @Override
        public void assemble(Assembly assembly) {
            reach("assemble.begin");
            assembly.createDevice("Board", "Board", Values.NONE);
            assembly.createModule("M", "M", Values.NONE);
            reach("assemble.end");
        }

        @Override
        public void start() {
            reach("application.start");
        }

        @Override
        public void stop() {
            reach("application.stop");
        }

        @Override
        public void close() {
            reach("application.close");
        }
    }

    @DabcName("Board")
    public static final class Board extends Device {
        public Board() {
            reach("device.new");
        }

        @Override
        public Transport createTransport(String port) {
            throw new DabcException("it has none");
        }

        @Override
        public void start() {
            reach("device.start");
        }
    }

    @DabcName("M")
    public static final class M extends AsyncModule {
        public M() {
            reach("module.new");
        }

        @Override
        public void configure() {
            reach("module.configure");
            pool("Pool", Rig.SIZE);
        }

        @Override
        public void open() {
            reach("module.open");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application.open",
                "assemble.begin",
                "device.new",
                "module.new",
                "module.configure",
                "assemble.end",
                "application.start"
            })
    void itLeavesTheHaltedNodeAloneAndTheNextRunWorks(String hook) throws Exception {
        slowHook = hook;
        reached = new CompletableFuture<>();
        release = new CompletableFuture<>();
        try (Rig rig = new Rig(folder, "<Application class='App'/>", App.class, Board.class, M.class)) {
            if (hook.equals("application.start")) {
                rig.node.perform(Transition.CONFIGURE, Transition.ENABLE);
            }
            rig.node.set("transitiontimeout", "0.7");
            Transition slow = hook.equals("application.start") ? Transition.START : Transition.CONFIGURE;
            assertThatThrownBy(() -> rig.node.perform(slow)).hasMessageContaining("took longer than");
            rig.node.set("transitiontimeout", "60");
            rig.node.perform(Transition.HALT);
            assumeTrue(reached.isDone(), "the machine was too slow to get to the hook in time");

            CALLS.clear();
            release.complete(true);
            reached.join().join();

            assertThat(CALLS)
                    .isEqualTo(
                            switch (hook) {
                                case "application.open" -> List.of("application.close");
                                case "application.start" -> List.of("application.stop");
                                case "module.configure" -> List.of("assemble.end");
                                default -> List.of();
                            });
            assertThat(rig.node.root().children()).extracting(Item::path).containsExactly("App");
            rig.node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
            assertThat(rig.node.state()).isEqualTo(State.RUNNING);
        } finally {
            release.complete(true);
        }
    }
}
