package dabc.itests.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PipelineTest {
    @TempDir
    Path folder;

    @Test
    void theExampleAccountsForEveryEvent() throws Exception {
        Program run = Program.dabc(folder, "run", Shells.EXAMPLES.resolve("pipeline.xml"), "factor=7")
                .expectExit(0);

        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .contains(
                        "Sink: 100000 events discarded",
                        "Filter: 100000 events passed, 0 rejected",
                        "Prescaler: 14286 events passed, 85714 rejected");
        assertThat(Lmd.info(folder, "all_0000.lmd"))
                .containsEntry("events", "100000")
                .containsEntry("gaps", "0");
        assertThat(Lmd.info(folder, "sample_0000.lmd"))
                .containsEntry("events", "14286")
                .containsEntry("first", "0")
                .containsEntry("last", "99995");
    }

    @Test
    void countersAndThePrescalersPlaceSurviveReplacementAtFullRate() throws Exception {
        Path deploy = Files.createDirectory(folder.resolve("deploy"));
        Files.writeString(folder.resolve("s.xml"), """
                <dabc version="2">
                  <Context name="Test">
                    <Module name="Source" class="mbs::GeneratorModule" Go4Random="false"/>
                    <Module name="Splitter" class="dabc::SplitterModule"/>
                    <Module name="Filter" class="mbs::FilterModule" ProcId="1" BufferSize="1000"/>
                    <Module name="Prescaler" class="mbs::PrescalerModule" Factor="3"/>
                    <Module name="All" class="dabc::NullSinkModule"/>
                    <Module name="Some" class="dabc::NullSinkModule"/>
                    <Connection output="Source/Output" input="Splitter/Input"/>
                    <Connection output="Splitter/Output0" input="All/Input"/>
                    <Connection output="Splitter/Output1" input="Filter/Input"/>
                    <Connection output="Filter/Output" input="Prescaler/Input"/>
                    <Connection output="Prescaler/Output" input="Some/Input"/>
                  </Context>
                </dabc>
                """);
        try (Program run = Program.dabc(folder, "run", "s.xml", "--deploy", deploy)) {
            run.awaitState("Running");
            for (int i = 1; i <= 3; i++) {
                Path copy = Files.copy(Shells.jarOf(Places.HOME, "dabc.mbs"), deploy.resolve(".copy"));
                Files.move(copy, deploy.resolve("mbs" + i + ".jar"), StandardCopyOption.ATOMIC_MOVE);
                run.awaitOutput("(?s)(?:Updated dabc.mbs.*?){" + i + "}");
            }
            run.signal("INT").expectExit(0);

            long all = Long.parseLong(run.awaitOutput("All: (\\d+) events discarded"));
            long some = (all + 2) / 3;
            assertThat(all).isPositive();
            assertThat(run.err()).isEmpty();
            assertThat(run.out())
                    .contains(
                            "Prescaler: Replaced",
                            "Filter: " + all + " events passed, 0 rejected",
                            "Prescaler: " + some + " events passed, " + (all - some) + " rejected",
                            "Some: " + some + " events discarded");
        }
    }
}
