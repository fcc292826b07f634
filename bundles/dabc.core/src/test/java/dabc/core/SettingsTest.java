package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dabc.core.control.Node;
import dabc.core.control.Transition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
    private static final Key<Integer> GAIN = Key.ofInt("Gain", 1, "").range(1, 10);
    private static final Key<Integer> VOLUME = Key.ofInt("Volume", 1, "").live();

    @TempDir
    Path folder;

    @DabcName("Amplifier")
    public static final class Amplifier extends Rig.Source {
        @Override
        public void configure() {
            setting(GAIN);
            setting(VOLUME);
            publish(new Rate("Speed", RateStyle.bar("Hz", 5), 1, ""));
        }
    }

    @DabcName("Experiment")
    public static final class Experiment extends Application {
        private final Setting<Integer> size = setting(Key.ofInt("BufferSize", 4096, ""));

        @Override
        public void assemble(Assembly assembly) {
            assembly.createModule("Amplifier", "Amp", Values.NONE);
            assembly.createModule("Amplifier", "Fixed", Values.of(GAIN, size.get() / 1024));
        }
    }

    private Rig rig(String body) throws IOException {
        return new Rig(folder, body, Amplifier.class, Experiment.class, Rig.Sink.class);
    }

    @Test
    void argumentsBeatTheFileAndAnApplicationsDefaultBeatsAModules() throws Exception {
        try (Rig rig = rig("""
                <Application class="Experiment"><Gain value="3"/></Application>
                <Module name="Amp"><OutputQueueLength value="9"/><Ratemeter name="Speed" upper="50" displaymode="TREND" color="Red"/></Module>
                <Module name="Fixed"><Gain value="9"/></Module>""")) {
            rig.node.perform(Transition.CONFIGURE);

            assertThat(rig.read("Amp/BufferSize")).isEqualTo("4096");
            assertThat(rig.read("Amp/Gain")).isEqualTo("3");
            assertThat(rig.read("Amp/Output/OutputQueueSize")).isEqualTo("9");
            assertThat(rig.read("Fixed/Gain")).isEqualTo("4");
            assertThat(((Rate) rig.node.parameter("Amp/Speed").orElseThrow()).style())
                    .isEqualTo(new RateStyle("Hz", RateStyle.Display.TREND, 0, 50, 0, 0, Color.RED, Color.YELLOW));
            assertThat(Stream.of("App/BufferSize", "Amp/Made", "Amp/Output/EventsSent", "Amp/Gain")
                            .map(path -> rig.node.parameter(path).orElseThrow().level()))
                    .containsExactly(1, 1, 3, 5);
        }
    }

    @Test
    void configurationChangesOnlyWhileHaltedAndLiveSettingsAlways() throws Exception {
        try (Rig rig = rig("<Module name=\"Amp\" class=\"Amplifier\"/>")) {
            Node node = rig.node;
            node.set("Amp/Gain", "5");
            assertThatThrownBy(() -> node.set("Amp/Gain", "11")).hasMessageContaining("at most 10");
            assertThatThrownBy(() -> node.set("Amp/Gian", "2")).hasMessageContaining("did you mean Amp/Gain?");
            node.perform(Transition.CONFIGURE);

            assertThatThrownBy(() -> node.set("Amp/Gain", "6")).hasMessageContaining("only while Halted");
            assertThatThrownBy(() -> node.set("Amp/Made", "6")).hasMessageContaining("can only be read");
            node.set("Amp/Volume", "8");
            assertThat(rig.read("Amp/Volume")).isEqualTo("8");

            node.perform(Transition.HALT, Transition.CONFIGURE);
            assertThat(rig.read("Amp/Gain")).isEqualTo("5");
            assertThat(rig.read("Amp/Volume")).isEqualTo("8");
        }
    }

    @Test
    void aBadValueIsNamedWithItsLineAndCanBeMendedWithoutARestart() throws Exception {
        try (Rig rig = rig("<Module name=\"Amp\" class=\"Amplifier\">\n<Gain value=\"loud\"/></Module>")) {
            assertThatThrownBy(() -> rig.node.perform(Transition.CONFIGURE))
                    .hasMessageEndingWith("setup.xml:3: Gain is \"loud\", but must be a whole number");

            rig.node.perform(Transition.HALT);
            rig.node.set("Amp/Gain", "2");
            rig.node.perform(Transition.CONFIGURE);

            assertThat(rig.read("Amp/Gain")).isEqualTo("2");
        }
    }

    @Test
    void aPoolHasTheSizesThatTheSetupGivesRoundedUp() throws Exception {
        try (Rig rig = rig("""
                <Module name="Amp" class="Amplifier"><BufferSize value="700"/></Module>
                <MemoryPool name="Pool">
                  <Block_1000><NumBuffers value="3"/></Block_1000>
                  <Block_4096><NumBuffers value="2"/></Block_4096>
                </MemoryPool>""")) {
            rig.node.perform(Transition.CONFIGURE);

            assertThat(rig.read("Pools/Pool/Bytes")).isEqualTo(Integer.toString(3 * 1024 + 2 * 4096));
        }
    }

    @Test
    void aPoolLargerThanTheMachineIsRefused() throws Exception {
        assumeTrue(Files.exists(Path.of("/proc/meminfo")), "only Linux tells how much memory is free");
        try (Rig rig = rig(
                "<Module name=\"Amp\" class=\"Amplifier\"/>\n<MemoryPool name=\"Pool\" BufferSize=\"268435456\" NumBuffers=\"1000000\"/>")) {
            assertThatThrownBy(() -> rig.node.perform(Transition.CONFIGURE))
                    .hasMessageContaining("setup.xml:3: pool Pool needs 256000000 MiB");
        }
    }

    @Test
    void theLogFileHasItsOwnLevelAndRepeatsAreFolded() throws Exception {
        Path file = folder.resolve("node.log");
        List<String> console;
        try (Rig rig =
                rig("<Run><logfile value=\"" + file + "\"/><loglevel value=\"2\"/><debuglevel value=\"0\"/></Run>")) {
            console = rig.log;
            rig.node.log().debug("a detail");
            IntStream.range(0, 1000).forEach(i -> rig.node.log().warn("the same again"));
        }

        assertThat(console).hasSizeLessThan(10).noneMatch(line -> line.contains("a detail"));
        long folded = Pattern.compile("\\[(\\d+) more")
                .matcher(String.join("\n", console))
                .results()
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sum();
        assertThat(folded).isEqualTo(999);
        assertThat(Files.readString(file)).contains("a detail").contains("WARNING the same again");
    }

    @Test
    void cpuInfoShowsTheProcessInEveryState() throws Exception {
        assumeTrue(Files.exists(Path.of("/proc/stat")), "only Linux has these figures");
        try (Rig rig = rig("<Run><cpuinfo value=\"1\"/></Run>")) {
            rig.node.perform(Transition.CONFIGURE, Transition.HALT);

            assertThat(rig.node.parameter("CpuInfo/CPUutil")).containsInstanceOf(Rate.class);
            assertThat(Double.parseDouble(rig.read("CpuInfo/VmSize"))).isGreaterThan(10_000);
        }
    }
}
