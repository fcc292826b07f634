package dabc.itests.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewPluginTest {
    @TempDir
    Path folder;

    @Test
    void aNewPluginIsBuiltDroppedInAndRun() throws Exception {
        Program.dabc(folder, "new-plugin", "my-cut").expectExit(0);
        Path project = folder.resolve("my-cut");
        Program build = Program.start(project, Map.of(), Places.tool("mvn"), "-B", "package")
                .expectExit(0);
        assertThat(build.output()).contains("Tests run: 1, Failures: 0").doesNotContain("[WARNING]");

        Path deploy = Files.createDirectory(folder.resolve("deploy"));
        // As in a build's target folder.
        Files.createDirectories(deploy.resolve("classes/mycut"));
        try (Program shell = Program.dabc(folder, "shell", project.resolve("setup.xml"), "--deploy", deploy)) {
            shell.type("state");
            shell.awaitOutput("^Halted");
            Files.move(project.resolve("target/my-cut-1.0.0.jar"), deploy.resolve("my-cut.jar"));
            shell.awaitOutput("Deployed my-cut");
            shell.type("describe my-cut::Filter; set Filter/Threshold 750; configure; enable; start; await Ready");
            shell.endInput();

            assertThat(shell.expectExit(0).out())
                    .contains("The least first data word", "250 events passed, 750 rejected");
            assertThat(shell.output()).doesNotContain("jardir");
        }
        assertThat(Lmd.info(folder, "filtered_0000.lmd"))
                .containsEntry("events", "250")
                .containsEntry("first", "750")
                .containsEntry("gaps", "0");
    }

    @Test
    void aBadNameOrAFolderThatExistsIsRefused() throws Exception {
        Files.createDirectory(folder.resolve("taken"));

        assertThat(Program.dabc(folder, "new-plugin", "taken").expectExit(1).err())
                .contains("exists");
        assertThat(Program.dabc(folder, "new-plugin", "my cut").expectExit(1).err())
                .contains("cannot name a plug-in");
        assertThat(folder.toFile().list()).containsExactly("taken");
        assertThat(folder.resolve("taken")).isEmptyDirectory();
    }
}
