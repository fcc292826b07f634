package dabc.itests.api;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Places;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ExportedApiTest {
    private static final Path RECORD = Places.ROOT.resolve("itests/exported-api.txt");

    @Test
    void whatWasExportedIsStillThereAndWhatIsNewIsRecorded() throws Exception {
        Set<String> present = Signatures.exported(Places.HOME);

        assertThat(Signatures.breaks(Set.copyOf(Files.readAllLines(RECORD)), present))
                .as("changes that would break a plug-in")
                .isEmpty();
        if (Boolean.getBoolean("record-api")) {
            Files.write(RECORD, present);
        }
        assertThat(Files.readAllLines(RECORD))
                .as("the record, to which -Drecord-api adds what is new")
                .containsAll(present)
                .noneMatch(line -> line.contains(".internal."));
    }

    @Test
    void aRemovalAndANewAbstractMethodAreBreaksUnlessOnlyTheFrameworkImplementsTheType() {
        Set<String> recorded =
                Set.of("a.Hook public abstract void one()", "a.Port is implemented by the framework only");
        Set<String> present = Set.of(
                "a.Hook public abstract void two()",
                "a.Hook public default void three()",
                "a.New public abstract void four()",
                "a.Port is implemented by the framework only",
                "a.Port public abstract void five()");

        assertThat(Signatures.breaks(recorded, present))
                .containsExactly(
                        "gone: a.Hook public abstract void one()", "new demand: a.Hook public abstract void two()");
    }
}
