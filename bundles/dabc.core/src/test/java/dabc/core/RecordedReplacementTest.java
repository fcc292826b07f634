package dabc.core;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Transition;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.node.LocalNode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordedReplacementTest {
    @Test
    void theRecordNamesALiveReplacementAndCountsAcrossIt(@TempDir Path folder) throws Exception {
        try (Rig rig = new Rig()) {
            Rig.Source source = new Rig.Source();
            Rig.Sink first = new Rig.Sink();
            Rig.Sink second = new Rig.Sink() {};
            rig.node.set("rundir", folder.toString());
            rig.start(source, first);
            Rig.until(() -> first.seen.get() > 0);
            LocalNode node = (LocalNode) rig.node;
            node.setUpkeep(parts -> {
                node.setUpkeep(done -> {});
                parts.replace(parts.uses().get(1), () -> Catalog.Lease.of(second));
            });
            node.requestUpkeep();
            node.perform(Transition.HALT);

            assertThat(Files.readString(folder.resolve("dabc-run-0001.json")))
                    .containsIgnoringWhitespaces("\"module\": \"M1\", \"from\": \"%s\", \"to\": \"%s\""
                            .formatted(
                                    first.getClass().getName(),
                                    second.getClass().getName()))
                    .contains("\"M1/Seen\": " + source.made.get() + "\n", "\"verdict\": \"complete\"");
        }
    }
}
