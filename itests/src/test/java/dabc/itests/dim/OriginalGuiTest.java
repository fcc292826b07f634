package dabc.itests.dim;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** DABC_REF_XGUI names the folder with {@code xgui.jar}, {@code dim.jar} and {@code libjdim.so}. */
class OriginalGuiTest {
    private static final Member NODE = new Member(0, "Node", "localhost");

    @TempDir
    Path folder;

    private Program gui;
    private int questions;

    @ParameterizedTest
    @ValueSource(strings = {"ours", "DABC_REF_DIM_V20", "DABC_REF_DIM_V18"})
    void theGuiOf2009ShowsAndCommandsOurNode(String nameServer) throws Exception {
        String home = Places.reference("DABC_REF_XGUI");
        int port = Places.freePort();
        Map<String, String> environment = new HashMap<>(Map.of(
                "DIM_DNS_NODE",
                "127.0.0.1",
                "DIM_HOST_NODE",
                "127.0.0.1",
                "DIM_DNS_PORT",
                "" + port,
                "HOST",
                "127.0.0.1",
                "USER",
                "operator",
                "DABC_PASSWORD",
                "beamtime"));
        Path setup = Dim.setup(folder, Dim.selfContained("Node", ""));
        Path dabc = Places.HOME.resolve("bin/dabc");
        try (Program names = nameServer.equals("ours")
                        ? Program.start(folder, environment, dabc, "dns")
                        : Program.start(folder, environment, Places.reference(nameServer) + "/bin/dns");
                Program screen = Program.start(
                        folder,
                        Map.of(),
                        Places.tool("Xvfb"),
                        "-displayfd",
                        1,
                        "-screen",
                        0,
                        "1500x1000x24",
                        "-nolisten",
                        "tcp");
                Program node = Program.start(folder, environment, dabc, "run", setup);
                Dim dim = new Dim("127.0.0.1:" + port)) {
            dim.awaitState(NODE, State.HALTED);
            environment.put("DISPLAY", ":" + screen.awaitOutput("^(\\d+)\\n"));
            Path classes = Path.of(GuiDriver.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            try (Program started = Program.start(
                    folder,
                    environment,
                    Path.of(System.getProperty("java.home"), "bin/java"),
                    "-XX:TieredStopAtLevel=1",
                    "-Djava.library.path=" + home,
                    "-cp",
                    home + "/xgui.jar:" + home + "/dim.jar:" + classes,
                    GuiDriver.class.getName())) {
                gui = started;
                try {
                    operate(dim, nameServer);
                } finally {
                    System.out.println(names.output() + node.output() + gui.output());
                }
            }
            assertThat(node.err()).doesNotContain("Refused").doesNotContain("failed");
            screen.signal("TERM").awaitExit();
        }
    }

    private void operate(Dim dim, String label) throws Exception {
        Dim.soon().until(() -> ask("type DabcName Node").equals("done"));
        act("type Password beamtime");
        // The GUI's first browse may find nothing.
        Dim.soon()
                .until(() -> ask("menu Browser").equals("done")
                        && ask("read CoreState").equals("Halted"));
        press("dabcConfig", "Ready");
        press("dabcStart", "Running");
        Dim.soon().until(() -> Double.parseDouble(ask("read EventRate.Source")) > 0);
        Dim.soon().until(() -> Long.parseLong(ask("read Events.Sink")) > 0);
        assertThat(Integer.parseInt(ask("count metpan"))).as("meters").isEqualTo(2);
        assertThat(Integer.parseInt(ask("count stapan"))).as("states").isEqualTo(1);
        act("set EventsPerSecond.Source 5000");
        Dim.soon().until(() -> dim.read(NODE, "EventsPerSecond.Source").equals("5000.0"));
        Dim.soon().until(() -> Double.parseDouble(ask("read EventsPerSecond.Source")) == 5000);
        for (String window : List.of("Parameters", "Meters", "States", "Logger")) {
            act("menu " + window);
        }
        press("dabcStop", "Ready");
        act("shot " + Places.ROOT.resolve("itests/target/xgui-" + label + ".png"));
        press("dabcHalt", "Halted");
        dim.awaitState(NODE, State.HALTED);
    }

    private void press(String button, String state) throws IOException {
        act("press " + button);
        Dim.soon()
                .until(() ->
                        ask("busy").equals("false") && ask("read RunStatus").equals(state));
    }

    private void act(String line) throws IOException {
        assertThat(ask(line)).as(line).isEqualTo("done");
    }

    private String ask(String line) throws IOException {
        gui.type(++questions + " " + line);
        return gui.awaitOutput("answer " + questions + " (.*) end");
    }
}
