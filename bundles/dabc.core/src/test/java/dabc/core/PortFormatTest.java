package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.builtin.SplitterModule;
import dabc.core.internal.node.LocalNode;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PortFormatTest {
    private static final Key<String> IN = Key.ofText("In", "", "").local();
    private static final Key<String> OUT = Key.ofText("Out", "", "").local();

    @TempDir
    Path folder;

    @DabcName("Typed")
    public static class Typed extends AsyncModule {
        final InputPort in = input("Input");
        private final OutputPort out = output("Output");

        @Override
        public void configure() {
            declare(in, setting(IN).get());
            declare(out, setting(OUT).get());
            assemblyCommand(Command.of("Attach", "", IN), (assembly, values) -> {
                assembly.attach(path() + "/Output", new Sink(values.get(IN)), Values.NONE);
                return Values.NONE;
            });
        }

        private void declare(Port port, String format) {
            if (!format.isEmpty()) {
                declareFormat(port, format);
            }
        }
    }

    @DabcName("Sink")
    private static final class Sink extends Transport {
        Sink(String format) {
            fromModule();
            declareFormat(format);
        }

        @Override
        public void process() {}
    }

    private static String module(String name, String in, String out) {
        return "<Module name='%s' class='Typed'><In value='%s'/><Out value='%s'/></Module>".formatted(name, in, out);
    }

    private static String splitter(String name) {
        return "<Module name='%s' class='dabc::SplitterModule'/>".formatted(name);
    }

    private static String connection(String output, String input) {
        return "<Connection output='%s' input='%s'/>".formatted(output, input);
    }

    /** The first of these is line 2 of the setup. */
    private Rig rig(String... lines) throws Exception {
        return new Rig(folder, String.join("\n", lines), Typed.class, SplitterModule.class);
    }

    @Test
    void aMismatchNamesTheLineAndBothPortsAndFormats() throws Exception {
        try (Rig rig = rig(module("A", "", "red"), module("B", "blue", ""), connection("A/Output", "B/Input"))) {
            assertThatThrownBy(() -> rig.node.perform(Transition.CONFIGURE))
                    .hasMessageContaining(
                            "setup.xml:4: the formats do not match: A/Output gives red, but B/Input takes blue");
        }
    }

    @Test
    void equalAndUndeclaredFormatsMatchAndAModuleMayConvert() throws Exception {
        try (Rig rig = rig(
                module("A", "", "red"),
                module("B", "red", "blue"),
                module("C", "", ""),
                module("D", "green", ""),
                connection("A/Output", "B/Input"),
                connection("B/Output", "C/Input"),
                connection("C/Output", "D/Input"))) {
            rig.node.perform(Transition.CONFIGURE);

            assertThat(rig.node.state()).isEqualTo(State.CONFIGURED);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"012", "021", "102", "120", "201", "210"})
    void aMismatchIsFoundThroughSplittersInAnyOrderOfConnecting(String order) throws Exception {
        List<String> connections = List.of(
                connection("A/Output", "S/Input"),
                connection("S/Output1", "T/Input"),
                connection("T/Output0", "B/Input"));
        String[] ordered = order.chars().mapToObj(i -> connections.get(i - '0')).toArray(String[]::new);
        String modules = module("A", "", "red") + module("B", "blue", "") + splitter("S") + splitter("T");
        try (Rig rig = rig(modules, ordered[0], ordered[1], ordered[2])) {
            assertThatThrownBy(() -> rig.node.perform(Transition.CONFIGURE))
                    .hasMessageContaining(
                            "setup.xml:5: the formats do not match: A/Output gives red, but B/Input takes blue");
        }
    }

    @Test
    void aRingOfSplittersIsSearchedOnce() throws Exception {
        try (Rig rig = rig(
                splitter("S") + splitter("T") + module("B", "blue", ""),
                connection("S/Output0", "T/Input"),
                connection("T/Output0", "S/Input"),
                connection("T/Output1", "B/Input"))) {
            rig.node.perform(Transition.CONFIGURE);

            assertThat(rig.node.state()).isEqualTo(State.CONFIGURED);
        }
    }

    @Test
    void transportsOnBothSidesOfASplitterMustMatch() throws Exception {
        try (Rig rig = new Rig()) {
            assertThatThrownBy(() -> rig.node.configure(assembly -> {
                        assembly.addModule(new SplitterModule(), "S", Values.NONE);
                        assembly.attach("S/Output0", new Sink("red"), Values.NONE);
                        assembly.attach("S/Output1", new Sink("blue"), Values.NONE);
                    }))
                    .hasMessageContaining("Sink at S/Output0 takes red, but Sink at S/Output1 takes blue");
        }
    }

    @Test
    void aTransportOfAnotherFormatIsRefusedInMidRun() throws Exception {
        try (Rig rig = rig(module("A", "", "red"))) {
            rig.node.perform(Transition.CONFIGURE, Transition.ENABLE);
            Item module = rig.node.item("A").orElseThrow();
            module.submit("Attach", Values.of(IN, "red")).get();

            assertThatThrownBy(
                            () -> module.submit("Attach", Values.of(IN, "blue")).get())
                    .hasMessageContaining("A/Output gives red, but Sink at A/Output takes blue");
            assertThat(rig.node.state()).isEqualTo(State.READY);
        }
    }

    @Test
    void aNewVersionOfAnotherFormatDoesNotReplaceAModule() throws Exception {
        Typed successor = new Typed() {
            @Override
            public void configure() {
                declareFormat(in, "blue");
            }
        };
        try (Rig rig = rig(module("A", "", "red"), module("B", "red", ""), connection("A/Output", "B/Input"))) {
            rig.node.perform(Transition.CONFIGURE);
            LocalNode node = (LocalNode) rig.node;
            CompletableFuture<String> outcome = new CompletableFuture<>();
            node.setUpkeep(parts -> {
                node.setUpkeep(done -> {});
                try {
                    parts.replace(parts.uses().get(1), () -> Catalog.Lease.of(successor));
                    outcome.complete("replaced");
                } catch (DabcException e) {
                    outcome.complete(DabcException.describe(e));
                }
            });
            node.requestUpkeep();

            assertThat(outcome.get(1, TimeUnit.MINUTES)).contains("A/Output gives red, but B/Input takes blue");
        }
    }
}
