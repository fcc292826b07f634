package dabc.mbs.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.DabcException;
import dabc.mbs.Data;
import dabc.mbs.Mbs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MergeCommandTest {
    @TempDir
    Path folder;

    private static byte[] event(long number, int... procIds) {
        ByteBuffer event = ByteBuffer.allocate(16 + 16 * procIds.length).order(ByteOrder.LITTLE_ENDIAN);
        event.putInt(event.capacity() / 2 - 4)
                .putInt(Mbs.TYPE_10_1)
                .putInt(1 << 16)
                .putInt((int) number);
        for (int procId : procIds) {
            event.putInt(4).putInt(Mbs.TYPE_10_1).putInt(procId).putInt((int) number);
        }
        return event.array();
    }

    private Path write(String name, List<byte[]> events) throws IOException {
        return Files.write(folder.resolve(name), Data.elementFile(events));
    }

    private List<byte[]> merge() {
        Lmd.run(
                "merge",
                "-o",
                folder.resolve("out.lmd").toString(),
                folder.resolve("in*.lmd").toString());
        List<byte[]> events = new ArrayList<>();
        new EventScanner(event -> {
                    byte[] bytes = new byte[event.size()];
                    event.data().get(event.offset(), bytes);
                    return events.add(bytes);
                })
                .scan(List.of(folder.resolve("out.lmd").toString()));
        return events;
    }

    @Test
    void theFullestCopyIsKeptAndSoIsOneThatHasOtherData() throws IOException {
        write("in1.lmd", List.of(event(3, 1), event(5, 1, 2), event(1, 1, 2), event(7, 1)));
        write("in2.lmd", List.of(event(1, 1, 2), event(3, 1, 2), event(5, 2), event(7, 2)));
        write("in3.lmd", List.of());
        assertThat(merge()).containsExactly(event(1, 1, 2), event(3, 1, 2), event(5, 1, 2), event(7, 1), event(7, 2));
    }

    @Test
    void fragmentsThatCameTooLateToBeJoinedAreNoRestart() throws IOException {
        List<byte[]> written = new ArrayList<>();
        List<byte[]> sorted = new ArrayList<>();
        for (int source = 1; source <= 2; source++) {
            for (int number = 1; number <= 50; number++) {
                written.add(event(number, source));
            }
        }
        for (int number = 1; number <= 50; number++) {
            written.add(event(50 + number, 1, 2));
            sorted.addAll(List.of(event(number, 1), event(number, 2)));
        }
        sorted.addAll(written.subList(100, 150));
        write("in1.lmd", written);
        assertThat(merge()).containsExactlyElementsOf(sorted);
    }

    @Test
    void moreThanFitsInMemoryIsSortedAcrossTheWrapOfTheNumbers() throws IOException {
        long first = (1L << 32) - 200_000;
        int count = 500_000;
        List<byte[]> all = LongStream.range(first, first + count)
                .mapToObj(number -> event(number, 1))
                .toList();
        List<byte[]> shuffled = new ArrayList<>(all);
        Collections.shuffle(shuffled, new Random(1));
        write("in1.lmd", shuffled.subList(0, count / 2 + 1000));
        write("in2.lmd", shuffled.subList(count / 2, count));
        assertThat(Arrays.deepEquals(merge().toArray(), all.toArray())).isTrue();
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in1.lmd", "in2.lmd", "out.lmd");
    }

    @Test
    void theFileOfAKilledBuilderIsReadUpToItsCut() throws IOException {
        try (FileChannel cut =
                FileChannel.open(write("in1.lmd", List.of(event(1, 1), event(2, 1))), StandardOpenOption.WRITE)) {
            cut.truncate(cut.size() - 5);
        }
        write("in2.lmd", List.of(event(2, 1)));
        assertThat(merge()).containsExactly(event(1, 1), event(2, 1));
    }

    @Test
    void otherDamageLeavesNoOutputAndAnOutputIsNeverOverwritten() throws IOException {
        Files.writeString(folder.resolve("in1.lmd"), "These are notes, and not events. ".repeat(10));
        assertThatThrownBy(this::merge).isInstanceOf(DabcException.class).hasMessageContaining("in1.lmd");
        assertThat(folder.toFile().list()).containsExactly("in1.lmd");
        Files.writeString(folder.resolve("out.lmd"), "precious");
        assertThatThrownBy(this::merge).hasMessageContaining("out.lmd: the file exists");
        assertThat(folder.resolve("out.lmd")).hasContent("precious");
    }
}
