package dabc.mbs;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.Assembly;
import dabc.core.Counter;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.event.build.EventCombiner;
import dabc.mbs.internal.module.CombinerModule;
import dabc.mbs.internal.module.GeneratorModule;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OrderlyHaltTest {
    private static final int SOURCES = 8;

    /** A source may have ended before its combiner has begun to drain. The combiner must still know of the halt. */
    @Test
    void whatOnlySomeSourcesHadSentAtDoHaltIsNoLoss() throws Exception {
        List<Class<?>> components = List.of(GeneratorModule.class, CombinerModule.class);
        try (Node node = TestNodes.open(NodeOptions.empty("Test").console(line -> {}, line -> {}), components)) {
            for (int run = 0; run < 15; run++) {
                node.configure(OrderlyHaltTest::assemble);
                node.perform(Transition.ENABLE, Transition.START);
                Counter built = (Counter) node.parameter("Combiner/EventsBuilt").orElseThrow();
                Counter lost =
                        (Counter) node.parameter("Combiner/FragmentsLost").orElseThrow();
                Data.until(() -> built.get() > 0);
                node.perform(Transition.HALT);

                assertThat(lost.get()).as("run " + run).isZero();
            }
        }
    }

    /** The first source is the slowest, so the others have more to be built when it ends. */
    private static void assemble(Assembly assembly) {
        for (int i = 0; i < SOURCES; i++) {
            assembly.createModule(
                    GeneratorModule.NAME,
                    "Generator" + i,
                    Values.from(Map.of("EventsPerSecond", i == 0 ? 20_000 : 0, "BufferSize", 1024)));
        }
        assembly.createModule(CombinerModule.NAME, "Combiner", Values.of(EventCombiner.NUM_INPUTS, SOURCES));
        for (int i = 0; i < SOURCES; i++) {
            assembly.connect("Generator" + i + "/Output", "Combiner/Input" + i);
        }
    }
}
