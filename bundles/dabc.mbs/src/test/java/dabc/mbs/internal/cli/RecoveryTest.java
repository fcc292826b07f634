package dabc.mbs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.event.internal.file.EventFile;
import dabc.event.internal.file.Formats;
import dabc.event.internal.file.Recovery;
import dabc.mbs.Data;
import dabc.mbs.internal.format.LmdLayout;
import dabc.mbs.internal.format.MbsFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecoveryTest {
    private static final int EVENT_BYTES = 36;
    private static final Formats MBS = Formats.only(new MbsFormat());

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void name() {
        file = folder.resolve("run.lmd");
    }

    private static byte[] withCount(int events, int count) {
        byte[] bytes = Data.elementFile(Data.events(0, events, 1, 8));
        return Data.bytes(bytes.length)
                .put(bytes)
                .putInt(0, 0x7FFFFFF4)
                .putInt(16, count)
                .array();
    }

    private String recover(byte[] bytes) throws IOException {
        return Recovery.run(MBS, Files.write(file, bytes), false);
    }

    private void assertHolds(int events) throws IOException {
        List<String> faults = new ArrayList<>();
        assertThat(new LmdFormat().read(file, Long.MAX_VALUE, faults::add).events())
                .isEqualTo(events);
        assertThat(faults).isEmpty();
        assertThat(file).hasSize(48 + events * EVENT_BYTES);
        assertThat(Recovery.run(MBS, file, false)).contains("nothing to repair");
    }

    @Test
    void aFileThatEndsAnywhereKeepsItsWholeEvents() throws IOException {
        byte[] crashed = withCount(3, -1);
        for (int length = 0; length <= crashed.length; length += 3) {
            recover(Arrays.copyOf(crashed, length));
            assertHolds(Math.max(0, length - 48) / EVENT_BYTES);
        }
    }

    @Test
    void itSaysWhatItCutAndADryRunCutsNothing() throws IOException {
        byte[] crashed = Arrays.copyOf(withCount(21, -1), 48 + 20 * EVENT_BYTES + 30);
        assertThat(Recovery.run(MBS, Files.write(file, crashed), true)).contains("would cut 30 bytes");
        assertThat(file).hasBinaryContent(crashed);

        assertThat(recover(crashed))
                .isEqualTo("20 whole events, 0 to 19; cut 30 bytes at offset 768 (the data ends inside an event);"
                        + " set the header's count to 20");
        assertThat(file).hasBinaryContent(withCount(20, 20));
        assertThat(folder).isDirectoryNotContaining("glob:**.cut");
    }

    @Test
    void theZerosOfAPowerCutAreDropped() throws IOException {
        assertThat(recover(Arrays.copyOf(withCount(20, -1), 3 << 20))).contains("at offset 768");
        assertHolds(20);
        assertThat(folder).isDirectoryNotContaining("glob:**.cut");
    }

    @Test
    void whatFollowsDamageInTheMiddleIsKeptBesideTheFile() throws IOException {
        byte[] damaged = withCount(30, -1);
        // A length that reaches beyond the end looks like the last event of a crash.
        damaged[48 + 20 * EVENT_BYTES + 1] = 0x7F;
        Files.writeString(folder.resolve("run.lmd.cut"), "precious");

        assertThat(recover(damaged)).contains("cut 360 bytes").contains("kept them in " + file + ".cut2");
        assertHolds(20);
        assertThat(folder.resolve("run.lmd.cut2")).hasBinaryContent(Arrays.copyOfRange(damaged, 768, damaged.length));
        assertThat(folder.resolve("run.lmd.cut")).hasContent("precious");
    }

    @Test
    void theOriginalsUnclosedFileGetsItsCountAndSizeLimitInItsByteOrder() throws IOException {
        byte[] unclosed = withCount(20, 0);
        Arrays.fill(unclosed, 0, 4, (byte) 0);
        byte[] closed = Data.bytes(unclosed.length)
                .put(unclosed)
                .putInt(0, EVENT_BYTES / 2)
                .putInt(16, 20)
                .array();

        recover(Data.swapped(unclosed));
        assertThat(file).hasBinaryContent(Data.swapped(closed));
    }

    @Test
    void aCopyThatWasCutShortLosesItsIndexAndTheCountItPromised() throws IOException {
        byte[] cut = withCount(20, 50);
        cut[8] = 99;
        assertThat(recover(cut)).contains("reference to an index").contains("count from 50 to 20");
        assertThat(file).hasBinaryContent(withCount(20, 20));
    }

    @Test
    void whatItCannotRepairStaysAsItIs() throws IOException {
        byte[] classic = Data.join(Data.classicBuffers(Data.events(0, 100, 1, 8), 1024));
        assertThat(recover(classic)).isEqualTo("100 whole events, 0 to 99; nothing to repair");
        for (byte[] other : List.of(Arrays.copyOf(classic, 1500), "a logbook\n".getBytes(), new byte[100])) {
            assertThatThrownBy(() -> recover(other)).hasMessageContaining("only files of the type 101/1");
            assertThat(file).hasBinaryContent(other);
        }
    }

    @Test
    void aFileThatIsBeingWrittenIsRefused() throws IOException {
        try (EventFile open = EventFile.create(file, new LmdLayout())) {
            assertThatThrownBy(() -> Recovery.run(MBS, file, false)).hasMessageContaining("still being written");
        }
    }
}
