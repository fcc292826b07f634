package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Node;
import dabc.core.control.NodeListener;
import dabc.core.control.NodeOptions;
import dabc.core.control.State;
import dabc.core.testing.TestNodes;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListenerFaultsTest {
    private record Faulty(String method, boolean error) implements NodeListener {
        private void reach(String name) {
            if (name.equals(method) && error) {
                throw new AssertionError("a bug in " + name);
            } else if (name.equals(method)) {
                throw new IllegalStateException("a bug in " + name);
            }
        }

        @Override
        public boolean follows(Parameter parameter) {
            reach("follows");
            return false;
        }

        @Override
        public void parameterChanged(Item item, Parameter parameter, Reading reading) {
            reach("parameterChanged");
        }

        @Override
        public void stateChanged(State state, String problem) {
            reach("stateChanged");
        }

        @Override
        public void logged(Log.Level level, String source, String text) {
            reach("logged");
        }
    }

    @ParameterizedTest
    @CsvSource({"follows,false", "follows,true", "parameterChanged,true", "stateChanged,true", "logged,false"})
    void aFaultIsLoggedOnceAndMonitoringGoesOn(String method, boolean error) throws Exception {
        List<String> heard = new CopyOnWriteArrayList<>();
        try (Rig rig = new Rig()) {
            rig.node.addListener(new Faulty(method, error));
            rig.node.addListener(new NodeListener() {
                @Override
                public void parameterChanged(Item item, Parameter parameter, Reading reading) {
                    if (parameter.name().equals("halttime")) {
                        heard.add(reading.text());
                    }
                }
            });
            Rig.until(() -> heard.size() == 1);
            rig.node.set("halttime", "77");
            Rig.until(() -> heard.size() == 2 && rig.log.toString().contains("a bug in"));

            assertThat(rig.log)
                    .filteredOn(line -> line.contains("a bug in " + method))
                    .hasSize(1);
        }
    }

    @Test
    void aConsoleThatThrowsDoesNotEndTheLog() {
        List<String> errors = new CopyOnWriteArrayList<>();
        Consumer<String> broken = line -> {
            throw new IllegalStateException("a bug in the console");
        };
        try (Node node = TestNodes.open(NodeOptions.empty("Test").console(broken, errors::add), List.of())) {
            node.log().info("first");
            node.log().error("second");
        }
        assertThat(errors).singleElement().asString().endsWith("second");
    }
}
