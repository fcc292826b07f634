package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Transition;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HaltFromReadyTest {
    private static final List<String> CALLS = new CopyOnWriteArrayList<>();

    @DabcName("Board")
    public static final class Board extends Device {
        @Override
        public Transport createTransport(String port) {
            return new Readout();
        }

        @Override
        public void start() {
            CALLS.add("device.start");
        }

        @Override
        public void stop() {
            CALLS.add("device.stop");
        }
    }

    /** Has one event left in the board when the run ends. */
    private static final class Readout extends Transport {
        private final OutputPort out = toModule();
        private final Pool pool = privatePool(8, 1);

        @Override
        public void start() {
            CALLS.add("source.start");
        }

        @Override
        public void process() {}

        @Override
        public void stop() {
            CALLS.add("source.stop");
        }

        @Override
        public boolean finish() {
            out.send(Rig.numbered(pool.take(), 0));
            return true;
        }
    }

    @Test
    void itDrainsWithoutStartingADeviceOrASourceAgain(@TempDir Path folder) throws Exception {
        try (Rig rig = new Rig(folder, "", Board.class)) {
            Rig.Sink sink = new Rig.Sink();
            rig.node.configure(assembly -> {
                assembly.createDevice("Board", "Board", Values.NONE);
                assembly.addModule(sink, "Sink", Values.NONE);
                assembly.attachDevice("Sink/Input", "Board", Values.NONE);
            });
            rig.node.perform(Transition.ENABLE, Transition.START, Transition.STOP, Transition.HALT);

            assertThat(CALLS).containsExactly("device.start", "source.start", "source.stop", "device.stop");
            assertThat(sink.seen.get()).isEqualTo(1);
            assertThat(rig.node.problem()).isEmpty();
        }
    }
}
