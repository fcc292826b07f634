package dabc.itests.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.itests.runs.Recorded;
import dabc.itests.support.Program;
import dabc.itests.support.ToyBundle;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The distribution with one more bundle, of whose format it knows nothing. */
class ToyFormatTest {
    /** The numbers wrap twice. */
    private static final int EVENTS = 150_000;

    @TempDir
    Path folder;

    private ToyBundle toy;

    @BeforeEach
    void deploy() throws IOException {
        toy = new ToyBundle(folder);
    }

    @Test
    void oneNodeBuildsWritesAndRecordsItAndTheToolsVerifyAndMergeIt() throws Exception {
        toy.dabc("run", toy.combinerSetup(EVENTS, "events://run?format=toy&maxsize=1"))
                .expectExit(0);

        assertRecordedAndVerified(4);
        assertHoldsAll("run_*.toy", EVENTS, 1, 2);
        assertThat(toy.dabc("events", "merge", "-o", "all.toy", "run_*.toy")
                        .expectExit(0)
                        .err())
                .isEmpty();
        assertHoldsAll("all.toy", EVENTS, 1, 2);
        assertThat(toy.dabc("events", "dump", "-n", 33, "all.toy").expectExit(0).out())
                .containsSubsequence("event 33", "source 1", "0002 0003", "source 2", "0002 0003");
    }

    @Test
    void aBnetBuildsItAndTheMergedRunHasEveryEventOnceAndInOrder() throws Exception {
        Files.writeString(folder.resolve("bnet.xml"), """
                <dabc version="1">
                  <Context name="Controller">
                    <Application class="bnet::Cluster" NumEventsCombine="100" FileBase="run" StartTimeout="100"/>
                  </Context>
                  <Context name="Reader1">
                    <Module name="Combiner"><Port name="Input0" Source="1"/><Port name="Input1" Source="2"/></Module>
                  </Context>
                  <Context name="Reader2">
                    <Module name="Combiner"><Port name="Input0" Source="3"/><Port name="Input1" Source="4"/></Module>
                  </Context>
                  <Context name="Builder1"/>
                  <Context name="Builder2"/>
                  <Defaults>
                    <Context name="*" host="127.0.0.1">
                      <Run><lib value="libDabcBnet.so"/><halttime value="60"/><transitiontimeout value="120"/></Run>
                    </Context>
                    <Context name="Reader*">
                      <Application class="bnet::EventWorker" Format="toy" IsSender="true" NumReadouts="2"
                          IsGenerator="true" Generator="toy::Generator" NumEvents="%d"/>
                    </Context>
                    <Context name="Builder*">
                      <Application class="bnet::EventWorker" Format="toy" IsReceiver="true"/>
                    </Context>
                  </Defaults>
                </dabc>""".formatted(EVENTS));

        try (Program run = toy.dabc("run", "--local", "bnet.xml")) {
            run.expectExit(0);
        }

        assertRecordedAndVerified(2);
        Program merge = toy.dabc("events", "merge", "-o", "all.toy", 1).expectExit(0);
        assertThat(merge.output().strip()).isEqualTo(EVENTS + " events written to all.toy; 0 duplicates left out");
        assertHoldsAll("all.toy", EVENTS, 1, 2, 3, 4);
    }

    @Test
    void aCutFileFailsVerificationAndIsRecoveredAndReplayedWhateverItsName() throws Exception {
        toy.dabc("run", toy.combinerSetup(1000, "events://run?format=toy")).expectExit(0);
        Path file = folder.resolve("run_0000.toy");
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            open.setLength(open.length() - 10);
        }

        assertThat(toy.dabc("runs", "verify", 1).expectExit(1).out())
                .contains("the data ends inside an event", "dabc events recover");
        assertThat(Program.dabc(folder, "events", "info", file).expectExit(1).err())
                .contains("it is of no format that is deployed");

        Files.move(file, folder.resolve("renamed.lmd"));
        assertThat(toy.dabc("events", "recover", "renamed.lmd").expectExit(0).out())
                .contains("999 whole events, 1 to 999", "wrote the trailer");
        toy.dabc("run", pipe("events://renamed.lmd", "events://copy?format=toy"))
                .expectExit(0);
        assertHoldsAll("copy_0000.toy", 999, 1, 2);
    }

    @ParameterizedTest
    @CsvSource({
        "toy://, lmd://run, toy::Generator at Pipe/Input gives toy, mbs::LmdOutput at Pipe/Output0 takes mbs",
        "lmd://Generator, events://run?format=toy, at Pipe/Input gives mbs, event::FileOutput at Pipe/Output0 takes toy"
    })
    void checkRefusesToJoinItWithMbs(String from, String to, String giver, String taker) throws Exception {
        assertThat(toy.dabc("check", pipe(from, to)).expectExit(1).output())
                .contains("pipe.xml:3: error: ", "the formats do not match", giver, taker);
    }

    @Test
    void checkRefusesACombinerOfAnotherFormat() throws Exception {
        Path setup = toy.combinerSetup(1, "events://run");
        toy.dabc("check", setup).expectExit(0);
        Files.writeString(setup, Files.readString(setup).replace("Format=\"toy\"", "Format=\"mbs\""));

        assertThat(toy.dabc("check", setup).expectExit(1).output())
                .contains("toy::Generator at Combiner/Input0 gives toy, but Combiner/Input0 takes mbs");
    }

    private Path pipe(String from, String to) throws IOException {
        return Files.writeString(folder.resolve("pipe.xml"), """
                <dabc><Context><Module name="Pipe" class="dabc::SplitterModule" NumOutputs="1">
                <InputPort name="Input" url="%s"/>
                <OutputPort name="Output0" url="%s"/></Module></Context></dabc>""".formatted(from, to));
    }

    private void assertRecordedAndVerified(int files) throws Exception {
        JsonNode run = Recorded.record(folder, 1);
        assertThat(run.get("verdict").asText()).as("%s", run.get("reasons")).isEqualTo("complete");
        assertThat(run.get("events").asLong()).isEqualTo(EVENTS);
        assertThat(run.get("files").findValuesAsText("format")).hasSize(files).containsOnly("toy");
        assertThat(toy.dabc("runs", "verify", 1).expectExit(0).out())
                .contains(files + " of " + files + " files match the record; " + EVENTS + " events were read");
    }

    /** The files hold the generator's first events in order, each with the blocks of these sources. */
    private void assertHoldsAll(String files, int events, int... sources) throws Exception {
        CRC32 crc = new CRC32();
        long bytes = 0;
        for (int n = 1; n <= events; n++) {
            ByteBuffer event = expectedEvent(n, sources);
            bytes += event.remaining();
            crc.update(event);
        }
        String info = toy.dabc("events", "info", "--json", files).expectExit(0).out();

        assertThat(Recorded.JSON.readTree(info))
                .isEqualTo(Recorded.JSON.readTree("""
                        {"events": %d, "bytes": %d, "first": 1, "last": %d, "gaps": 0, "crc": "%08x"}""".formatted(events, bytes, events % 65_536, crc.getValue())));
    }

    private static ByteBuffer expectedEvent(int n, int... sources) {
        int samples = 1 + n % 4;
        int blockBytes = samples == 1 ? 5 : 10;
        ByteBuffer event = ByteBuffer.allocate(7 + blockBytes * sources.length);
        event.putShort((short) 0xE701).putShort((short) n).put((byte) 0).putShort((short) event.capacity());
        for (int source : sources) {
            int end = event.position() + blockBytes;
            event.put((byte) source).put((byte) samples);
            for (int i = 0; i < samples; i++) {
                event.putShort((short) (n / 16 + i));
            }
            while (event.position() < end) {
                event.put((byte) 0xAA);
            }
        }
        return event.flip();
    }
}
