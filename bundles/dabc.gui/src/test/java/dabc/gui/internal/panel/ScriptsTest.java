package dabc.gui.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The remote shell here is a script that runs its last argument on this machine. */
class ScriptsTest extends Bench {
    private static final String AWKWARD = "a b'c\"d $(touch hacked) `touch hacked`; *!x";

    @BeforeEach
    void prepare() throws IOException {
        Files.writeString(folder.resolve("setup.xml"), """
                <dabc><Context name="A"/><Context name="B"/>
                <Context name="Aside"><Run><ctrl value="false"/></Run></Context></dabc>
                """);
        // Like rsh, it keeps the exit code to itself.
        String shell = script("rsh", "echo \"$1 $2 $3\" >login; for last; do :; done; sh -c \"$last\"; exit 0")
                .toString();
        environment.putAll(Map.of("DABC_SSH", shell, "DABC_RSH", shell));
    }

    private String recorder() {
        return "printf '%s\\n' \"$@\" >" + folder.resolve("arguments");
    }

    private List<String> arguments() throws IOException {
        return Files.readAllLines(folder.resolve("arguments"));
    }

    @Test
    void saysWhatIsMissing() throws IOException {
        panels().edit("dabc", Map.of("DabcSetup", "absent.xml"));
        assertThat(view("dabc").problems())
                .containsExactly("the setup file " + folder.resolve("absent.xml") + " is missing");
        panels().edit("dabc", Map.of("DabcSetup", "setup.xml"));
        assertThat(whyNot("dabc", "launch")).startsWith("there is no dabcstartup.sh in " + folder.resolve("dabc/bin"));
        script("dabc/script/dabcstartup.sh", "echo no such host; exit 3");
        assertThat(failure("dabc", "launch"))
                .isEqualTo("dabcstartup.sh on localhost failed with the code 3: no such host");
    }

    @Test
    void launchWaitsForTheContextsOfTheSetup() throws IOException {
        script("dabc/bin/dabcstartup.sh", recorder());
        experiment.node("Stranger", "Running").nameServer = "localhost:4711";
        panels().edit("dabc", Map.of("DabcSetup", "setup.xml"));
        CompletableFuture<Void> launch = panels().press("dabc", "launch", "anna");
        experiment.node("A", "Halted");
        until(() -> view("dabc").progress().steps().get(1).detail().equals("1 of 2 up"));
        experiment.node("B", "Halted");
        launch.join();
        assertThat(arguments())
                .containsExactly(folder + "/dabc", folder.toString(), "setup.xml", "localhost:4711", "localhost");
        assertThat(whyNot("dabc", "launch")).isEqualTo("all nodes are up");

        script("dabc/bin/dabcshutdown.sh", recorder());
        press("dabc", "exit");
        assertThat(arguments()).endsWith("stop");
        assertThat(experiment.sent).containsExactly("A Shutdown", "B Shutdown");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "daq@localhost"})
    void fieldsTravelAsArguments(String master) throws IOException {
        Path system = folder.resolve(AWKWARD);
        script(AWKWARD + "/script/dabcshutdown.sh", recorder());
        Files.writeString(system.resolve("-" + AWKWARD), "");
        panels().edit(
                        "dabc",
                        Map.of(
                                "DabcMaster",
                                master,
                                "DabcSystemPath",
                                system.toString(),
                                "DabcUserPath",
                                system.toString(),
                                "DabcSetup",
                                "-" + AWKWARD));
        press("dabc", "kill");
        assertThat(arguments())
                .startsWith(system.toString(), system.toString(), "./-" + AWKWARD)
                .endsWith("localhost", "kill")
                .hasSize(6);
        assertThat(folder.resolve("hacked")).doesNotExist();
        assertThat(Files.exists(folder.resolve("login"))).isEqualTo(master.contains("@"));
    }

    @Test
    void aRemoteFailureIsSeenThoughRshHidesIt() throws IOException {
        panels().edit("mbs", Map.of("MbsMaster", "daq@localhost", "MbsSystemPath", folder + "/mbs"));
        assertThat(failure("mbs", "cleanup")).contains("code 127", "there is no prmshutdown.sc in");
        assertThat(folder.resolve("login")).hasContent("-l daq localhost");
        script("rsh", "echo Permission denied.");
        assertThat(failure("mbs", "cleanup")).endsWith("code 1: Permission denied.");
    }

    @Test
    void aRemoteMbsLaunchWaitsForItsPortsAndHidesTheToken() throws IOException {
        script("path/netstat", "[ -e asked ] || echo 'tcp 0 0 crate.6000 gui.4711 TIME_WAIT'; echo >>asked");
        script("mbs/script/dimstartup.sc", recorder() + "; echo \"called with $4\"");
        environment.put("PATH", folder + "/path:" + System.getenv("PATH"));
        panels().edit("mbs", Map.of("MbsMaster", "daq@localhost", "MbsSystemPath", "mbs", "MbsUserPath", "work"));
        CompletableFuture<Void> launch = panels().press("mbs", "launch-single", "anna");
        until(() -> view("mbs").progress().steps().get(2).status().equals("running"));
        experiment.commands.add("DABC/CRATE/DSP/MbsCommand");
        experiment.services.put("DABC/CRATE/MSG/TaskList", Optional.of("Dispatch Msg_Log "));
        launch.join();
        assertThat(Files.readAllLines(folder.resolve("asked"))).hasSize(2);
        assertThat(arguments())
                .startsWith("mbs", "work")
                .endsWith(TOKEN.sign(""))
                .hasSize(4);
        assertThat(log).contains("dimstartup.sc: called with ***").noneMatch(line -> line.contains(TOKEN.sign("")));
    }

    @Test
    void theScriptFieldIsShellTextAndItsOutputIsBounded() {
        environment.put("DABC_PASSWORD", "beamtime");
        panels().edit("dabc", Map.of("DabcScript", "echo $DABC_PASSWORD | cat; printf '%09999d\\n' 0; seq 5000"));
        press("dabc", "script");
        assertThat(log.stream().filter(line -> line.startsWith("script: ")))
                .hasSize(Script.MOST_LINES + 1)
                .startsWith("script: ***", "script: " + "0".repeat(500) + "...", "script: 1")
                .endsWith("script: the rest of its output is not shown");
        panels().edit("dabc", Map.of("DabcScript", "yes " + "y".repeat(1000)));
        assertThat(failure("dabc", "script")).isEqualTo("script has printed more than 4 MiB");
    }

    @Test
    void cancelEndsAShellScriptWithItsChildren() {
        panels().edit("dabc", Map.of("DabcScript", "sleep 100 & echo $!; wait"));
        CompletableFuture<Void> script = panels().press("dabc", "script", "anna");
        until(() -> !view("dabc").progress().steps().get(0).detail().isEmpty());
        Path stat = Path.of("/proc", view("dabc").progress().steps().get(0).detail(), "cmdline");
        panels().cancel("dabc", "anna");
        assertThatThrownBy(script::join).hasRootCauseMessage("cancelled by anna");
        until(() -> {
            try {
                return Files.readAllBytes(stat).length == 0;
            } catch (IOException gone) {
                return true;
            }
        });
    }

    @Test
    void aLaunchOutlivesThePanelsInASessionOfItsOwn() throws IOException {
        script("dabc/bin/dabcstartup.sh", """
                echo "$(cut -d' ' -f6 /proc/$$/stat) $$"
                for i in $(seq 600); do [ -e closed ] || sleep 0.1; done
                echo still able to print && touch survived
                """);
        panels().edit("dabc", Map.of("DabcSetup", "setup.xml"));
        CompletableFuture<Void> launch = panels().press("dabc", "launch", "anna");
        until(() -> !view("dabc").progress().steps().get(0).detail().isEmpty());
        assertThat(view("dabc").progress().steps().get(0).detail()).matches("(\\d+) \\1");
        panels().close();
        assertThatThrownBy(launch::join).hasMessageContaining("cancelled");
        Files.createFile(folder.resolve("closed"));
        until(() -> Files.exists(folder.resolve("survived")));
    }
}
