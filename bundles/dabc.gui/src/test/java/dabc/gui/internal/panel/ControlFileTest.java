package dabc.gui.internal.panel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

class ControlFileTest {
    @Property(tries = 60, seed = "6")
    void whatIsSavedIsReadBack(
            @ForAll
                    @StringLength(max = 30)
                    @Chars({'a', 'ü', ' ', '&', '#', '1', ';', '<', '>', '/', '"', '\'', '$', '\\'})
                    String typed)
            throws IOException {
        ControlFile format = new ControlFile("DabcLaunch", DabcSite.ENTRIES);
        Path file = Files.createTempDirectory("control").resolve("c.xml");
        String value = DabcSite.SCRIPT.check(typed);
        try {
            format.write(file, Map.of(DabcSite.SCRIPT, value));
            assertThat(format.read(file)).containsEntry(DabcSite.SCRIPT, value);
        } finally {
            Files.deleteIfExists(file);
            Files.delete(file.getParent());
        }
    }
}
