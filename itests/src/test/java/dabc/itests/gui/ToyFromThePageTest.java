package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Program;
import dabc.itests.support.ToyBundle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToyFromThePageTest {
    @Test
    void theViewerShowsTheTreeOfADeployedFormat(@TempDir Path folder) throws Exception {
        ToyBundle toy = new ToyBundle(folder);
        Path setup = Files.writeString(folder.resolve("view.xml"), """
                <dabc><Context name="Solo">
                  <Module name="Combiner" class="event::CombinerModule" Format="toy">
                    <InputPort name="Input0" url="toy://?source=1"/><InputPort name="Input1" url="toy://?source=2"/>
                  </Module>
                  <Module name="Sink" class="dabc::NullSinkModule"/>
                  <Connection output="Combiner/Output" input="Sink/Input0"/>
                </Context></dabc>""");
        try (ControlRoom room = new ControlRoom(folder, "--deploy", "deploy");
                Page page = new Page(room.address + "#/event?port=Combiner/Output");
                Program node = toy.dabc("run", setup, "--dim", room.nameServer, "--run")) {
            node.awaitState("Running");

            page.expect(".sample", "Format toy", "Trigger").expectCount(".sample .record", 2);

            int number = Integer.parseInt(page.texts(".sample dd").get(0).replace("Event ", ""));
            List<String> headers = page.texts(".sample .record header");
            assertThat(headers.get(0)).contains("Block", "source 1 · samples " + (1 + number % 4));
            assertThat(headers.get(1)).contains("Block", "source 2 · samples " + (1 + number % 4));
            List<String> words = page.texts(".sample .words span");
            assertThat(words).hasSize(2 * (1 + number % 4)).allMatch(word -> word.matches("[0-9a-f]{4}"));
            assertThat(Integer.parseInt(words.get(0), 16) % 4096).isEqualTo(number / 16);
            assertThat(page.errors()).isEmpty();
        }
    }
}
