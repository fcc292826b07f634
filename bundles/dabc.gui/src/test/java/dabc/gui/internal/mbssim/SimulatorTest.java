package dabc.gui.internal.mbssim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.Reading;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.dim.DimValue;
import dabc.dim.internal.face.DimControl;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The MBS and combined panels against the stand-in, over DIM. */
class SimulatorTest {
    private static final int FILE_HEADER_BYTES = 48;
    private static final int SUBEVENT_BYTES = 12 + 64;

    @TempDir
    Path folder;

    /** Checks that the events are whole and count from 1, and gives their triggers. */
    private List<Integer> triggersIn(String file, int nodes) throws Exception {
        ByteBuffer data =
                ByteBuffer.wrap(Files.readAllBytes(folder.resolve(file))).order(ByteOrder.LITTLE_ENDIAN);
        List<Integer> triggers = new ArrayList<>();
        for (int at = FILE_HEADER_BYTES; at < data.limit(); at += 16 + nodes * SUBEVENT_BYTES) {
            triggers.add(data.getInt(at + 8) >> 16);
            assertThat(data.getInt(at + 12)).isEqualTo(triggers.size());
            for (int node = 0; node < nodes; node++) {
                int subevent = at + 16 + node * SUBEVENT_BYTES;
                assertThat(List.of(data.getInt(subevent + 8), data.getInt(subevent + 12)))
                        .isEqualTo(List.of(node + 1, triggers.size()));
            }
        }
        return triggers;
    }

    @Test
    void theCombinedPanelTakesEveryEventOfTwoNodesToAFile() throws Exception {
        try (Rig rig = new Rig(folder, "", "--nodes=2", "--port=0");
                Node builder = Rig.open(NodeOptions.of(
                                Path.of(System.getProperty("dabc.root"), "distribution/src/dist/examples/combiner.xml"))
                        .variables(Map.of(
                                "port0", "" + rig.places.get(0).transportPort(),
                                "port1", "" + rig.places.get(1).transportPort(),
                                "stream", "0",
                                "file", folder + "/run.lmd")));
                ControlSystem.Membership face = new DimControl(Rig.NO_PLUGINS).join(builder, rig.nameServer)) {
            Rig.until(() -> !rig.experiment.texts("/RunStatus").isEmpty());
            rig.press("dabs", "configure");
            assertThat(rig.text("SIM2/RunMode/State")).contains("DABC");
            for (int run = 1; run <= 2; run++) {
                int enough = Integer.parseInt(rig.text("SIM1/MSG/Events")) + 100;
                rig.press("dabs", "start");
                Rig.until(() -> Integer.parseInt(rig.text("SIM2/MSG/Events")) > enough);
                if (run == 1) {
                    rig.press("dabs", "stop");
                }
            }
            rig.press("mbs", "stop");
            String events = rig.text("SIM1/MSG/Events");
            Rig.until(() -> builder.parameter("Combiner/EventsBuilt")
                    .orElseThrow()
                    .read()
                    .text()
                    .equals(events));
            rig.press("dabs", "halt");
            assertThat(triggersIn("run_0000.lmd", 2))
                    .hasSize(Integer.parseInt(events))
                    .filteredOn(trigger -> trigger > 2)
                    .containsExactly(14, 15, 14, 15);
            assertThat(rig.experiment.sent)
                    .containsExactly(
                            "@startup.scom",
                            "*::enable dabc",
                            "DoConfigure",
                            "DoEnable",
                            "*::Start acquisition",
                            "DoStart",
                            "*::Stop acquisition",
                            "DoStop",
                            "*::Start acquisition",
                            "DoStart",
                            "*::Stop acquisition",
                            "DoHalt",
                            "@shutdown.scom");
            assertThat(rig.text("SIM2/MSG/Events")).isEqualTo("0");

            builder.shutdownRequested().thenRunAsync(face::close);
            rig.press("dabs", "exit");
            assertThat(rig.experiment.sent).containsSubsequence("(departures)", "Shutdown", "*::exit");
            rig.simulator.join();
        }
    }

    @Test
    void theMbsPanelRunsASingleNodeThatWritesItsOwnFile() throws Exception {
        try (Rig rig = new Rig(folder, "secret", "--port=0", "--all")) {
            rig.press("mbs", "configure");
            rig.experiment
                    .send("DABC/SIM1/OpenFile/MbsTransport", "name=\"own\" size=100 ", "anna")
                    .join();
            rig.press("mbs", "start");
            assertThat(rig.text("SIM1/FileOpen/State") + " " + rig.text("SIM1/MSG/eFile"))
                    .isEqualTo("File open own_0000.lmd");
            Rig.until(() -> !rig.text("SIM1/MSG/Trigger02Count").equals("0"));
            Rig.until(() -> !rig.text("SIM1/MSG/EventRate").startsWith("0.0"));
            rig.press("mbs", "stop");
            int events = Integer.parseInt(rig.text("SIM1/MSG/Events"));
            assertThat(rig.text("SIM1/MSG/Buffers")).isNotEqualTo("0");
            rig.press("mbs", "show");
            rig.awaitMessage("Acquisition stopped: " + events + " events");
            rig.press("mbs", "type");
            rig.awaitMessage(String.format("SIM1: %08x ", events));

            rig.dim
                    .send(
                            "DABC/SIM1/DSP/MbsCommand",
                            DimValue.ofText(Token.NONE.sign("exit")),
                            BrowsingExperiment.DEADLINE)
                    .join();
            rig.awaitMessage("wrong password");
            rig.press("mbs", "halt");
            assertThat(triggersIn("own_0000.lmd", 1))
                    .hasSize(events)
                    .startsWith(14, 1)
                    .endsWith(15);
            assertThat(rig.experiment.sent).contains("Start acquisition");
            assertThat(rig.experiment.commands("DABC/SIM1/MSG/")).hasSize(81);
            assertThat(rig.experiment.commands("/State")).hasSize(7);
        }
    }

    @Test
    void obeysDimsetupAndProceduresAndSaysWhatItCannotDo() throws Exception {
        Files.writeString(
                folder.resolve("dimsetup"), "\uFEFF* EventRate : 500.\r\nb EventRate:70 # mine\r\nB SpillOn \r\n");
        Files.writeString(folder.resolve("mine.scom"), "# a comment\r\nsta task m_util\r\nenable irq\r\n@loop\r\n");
        Files.writeString(folder.resolve("loop.scom"), "@loop\n@loop\n");
        try (Rig rig = new Rig(folder, "", "--names=a,b", "--port=0")) {
            assertThat(rig.experiment.commands("SpillOn")).containsExactly("DABC/B/SpillOn/State");
            assertThat(rig.experiment.commands("DataRateKb")).isEmpty();
            assertThat(rig.experiment.commands("/EventRate"))
                    .map(name -> Records.decode(
                            rig.dim.get(name, BrowsingExperiment.DEADLINE).join()))
                    .map(reading -> ((Reading.OfRate) reading).style().upper())
                    .containsExactly(500.0, 70.0);
            assertThat(rig.text("A/PRM/NodeList")).isEqualTo("A B");
            assertThat(rig.text("A/OpenFile/MbsTransport_")).contains("name=\"size\" type=\"I\"");
            List.of("B::@mine", "start acquisition", "@../mine", "C::exit", "set disp B", "show task")
                    .forEach(rig::order);
            rig.awaitMessage("B: Tasks: Dispatch Msg_log Util ");
            assertThat(String.join("\n", rig.console))
                    .contains(
                            "\"enable irq\" is not simulated",
                            "more than 8 deep",
                            "A: start acquisition: the task Util does not run",
                            "is not the name of a file in the working directory",
                            "there is no node C");
        }
    }

    @Test
    void refusesBadOptionsAndABadDimsetup() throws Exception {
        Map.of(
                        "--nodes=17", "--nodes",
                        "--names=a,A", "2 different host names",
                        "--port=70000", "--port",
                        "--rate=fast", "rate",
                        "--dimsetup=absent", "no such file")
                .forEach((option, complaint) -> assertThatThrownBy(
                                () -> Rig.parse(option).options(Map.of(), folder, text -> {}))
                        .hasMessageContaining(complaint));
        Files.writeString(folder.resolve("dimsetup"), "\n* EventRate : many\n");
        assertThatThrownBy(() -> Rig.parse().options(Map.of(), folder, text -> {}))
                .hasMessageContaining("dimsetup, line 2");
    }

    @Test
    void theExampleDimsetupNamesOnlyWhatExists() throws Exception {
        Path file = Path.of(System.getProperty("dabc.root"), "distribution/src/dist/examples/sim-mbs/dimsetup");
        List<String> warnings = new ArrayList<>();
        DimSetup all = DimSetup.parse(Files.readString(file).replaceAll("(?m)^#(?=\\*|SIM)", ""), "", warnings::add);
        assertThat(warnings).isEmpty();
        assertThat(all.selects("SIM2", "SpillOn")).isTrue();
    }
}
