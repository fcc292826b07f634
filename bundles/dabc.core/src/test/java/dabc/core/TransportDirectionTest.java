package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.testing.TestNodes;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TransportDirectionTest {
    private final List<String> declared = new ArrayList<>();

    private final class EitherWay extends Transport {
        @Override
        public void configure() {
            if (servesInput()) {
                declared.add(path() + " " + toModule().name());
            }
            if (servesOutput()) {
                declared.add(path() + " " + fromModule().name());
            }
        }

        @Override
        public void process() {}
    }

    @Test
    void aTransportLearnsWhichWaysItsPortGoes() throws Exception {
        AsyncModule module = new AsyncModule() {
            @Override
            public void configure() {
                input("A");
                output("B");
                duplex("C", 2);
            }
        };
        try (Node node = TestNodes.open(NodeOptions.empty("Test"), List.of())) {
            node.configure(assembly -> {
                assembly.addModule(module, "M", Values.NONE);
                List.of("M/A", "M/B", "M/C").forEach(port -> assembly.attach(port, new EitherWay(), Values.NONE));
            });
        }

        assertThat(declared).containsExactly("M/A ToModule", "M/B FromModule", "M/C ToModule", "M/C FromModule");
    }
}
