package dabc.core.internal.runs;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.FileFormat.Contents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileNotesTest {
    private static final Instant START = Instant.parse("2026-01-01T12:00:00Z");
    private static final Instant LATER = START.plusSeconds(60);

    @TempDir
    Path folder;

    private FileEntry begin(String name, String node, String session, Instant opened) throws IOException {
        Path path =
                Files.createFile(Files.createDirectories(folder.resolve("data")).resolve(name));
        FileEntry entry = new FileEntry(path, "lmd", node, session, opened, null, new Contents(0, 0, 0, 0, 0, 0), null);
        new FileNotes("").add(entry);
        return entry;
    }

    private static NodeEntry node(String name, String session, @Nullable Instant ended) {
        Verdict verdict = ended == null ? Verdict.RUNNING : Verdict.COMPLETE;
        return new NodeEntry(name, "host", session, START, LATER, ended, verdict, List.of(), new Fields());
    }

    @Test
    void theRecordOfADeadProcessGetsTheFilesThatItsNodesBegan() throws IOException {
        FileEntry listed = begin("run_0000.lmd", "B1", "b1", START);
        begin("other name\n.lmd", "B1", "b1", LATER.plusSeconds(1));
        Files.delete(begin("removed.lmd", "B1", "b1", LATER).path());
        Files.writeString(folder.resolve("data/.dabc-files-b1"), "\n{\"path\":\"cut", StandardOpenOption.APPEND);
        begin("never_reported.lmd", "B2", "b2-again", START.plusSeconds(30));
        begin("earlier_run.lmd", "B2", "b2-before", START.minusSeconds(30));
        begin("other_node.lmd", "X", "x", START.plusSeconds(30));
        RunFolder records = new RunFolder(folder);
        records.write(new RunRecord(
                1,
                "id",
                "Controller",
                START,
                LATER,
                null,
                Verdict.RUNNING,
                List.of(),
                List.of(listed),
                List.of(node("Controller", "c", null), node("B1", "b1", null), node("B2", "b2", LATER))));

        assertThat(records.read(1).files())
                .extracting(file -> file.path().getFileName().toString())
                .containsExactlyInAnyOrder("run_0000.lmd", "other name\n.lmd", "never_reported.lmd");
    }

    @Test
    void theFirstFileInAnotherFolderIsFoundToo() throws IOException {
        Path path =
                Files.createFile(Files.createDirectory(folder.resolve("data")).resolve("run_0000.lmd"));
        new FileNotes(folder.toString())
                .add(new FileEntry(path, "lmd", "Solo", "s", LATER, null, new Contents(0, 0, 0, 0, 0, 0), null));
        RunFolder records = new RunFolder(folder);
        List<NodeEntry> nodes = List.of(node("Solo", "s", null));
        records.write(new RunRecord(1, "id", "Solo", START, START, null, Verdict.RUNNING, List.of(), List.of(), nodes));

        assertThat(records.read(1).files()).extracting(FileEntry::path).containsExactly(path);
    }
}
