package dabc.itests;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Lmd;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Against Go4's C event API and the two C++ DABCs; docs/development.md says how they are named. */
class ReferenceProgramsTest {
    private static final String GO4_TEST = "events=9596 bytes=652528 first=1143644608 last=1143654203 crc=8de29515";

    @TempDir
    Path folder;

    private String go4(Object... arguments) throws InterruptedException {
        Object[] command = Stream.concat(Stream.of(Places.reference("DABC_REF_GO4")), Stream.of(arguments))
                .toArray();
        return Program.start(folder, Map.of(), command).expectExit(0).out().strip();
    }

    private String ours(Object... arguments) throws InterruptedException {
        Map<String, String> figures = Lmd.info(folder, arguments);
        return Stream.of("events", "bytes", "first", "last", "crc")
                .map(name -> name + "=" + figures.get(name))
                .collect(Collectors.joining(" "));
    }

    private Program pipe(String from, String to) throws IOException {
        Path setup = Files.writeString(folder.resolve("pipe.xml"), """
                <dabc version="2"><Context><Module name="T" class="mbs::TransmitterModule">
                <InputPort name="Input" url="%s"/><OutputPort name="Output" url="%s"/></Module></Context></dabc>""".formatted(from, to));
        return Program.dabc(folder, "run", setup);
    }

    private static String go4Test() {
        return "lmd://" + Places.shared("samples/mbs/go4-test.lmd");
    }

    @Test
    void go4ReadsOurFile() throws Exception {
        Places.reference("DABC_REF_GO4");
        pipe(go4Test(), "lmd://out.lmd").expectExit(0);

        assertThat(go4("file", "out_0000.lmd")).isEqualTo(GO4_TEST);
    }

    @ParameterizedTest
    @CsvSource({"transport,''", "stream,&deliverall", "transport,&legacy", "stream,&deliverall&legacy"})
    void go4ReadsOurServers(String kind, String options) throws Exception {
        Places.reference("DABC_REF_GO4");
        try (Program server = pipe(go4Test(), "mbs://" + kind + ":0?bind=127.0.0.1" + options)) {
            assertThat(go4(kind, "127.0.0.1:" + server.awaitOutput("server on 127.0.0.1:(\\d+)"), 9596))
                    .isEqualTo(GO4_TEST);
        }
    }

    @Test
    void go4SamplesOurStreamServer() throws Exception {
        Places.reference("DABC_REF_GO4");
        try (Program server = pipe("lmd://Generator", "mbs://Stream:0?bind=127.0.0.1")) {
            assertThat(go4("stream", "127.0.0.1:" + server.awaitOutput("server on 127.0.0.1:(\\d+)"), 10_000))
                    .startsWith("events=10000 bytes=1040000 ");
        }
    }

    /** Today's DABC as a pipe between two URLs. */
    private Program dabc211(String from, String to) throws IOException {
        Path setup = Files.writeString(folder.resolve("today.xml"), """
                <?xml version="1.0"?>
                <dabc version="2"><Context name="Today"><Run><lib value="libDabcMbs.so"/><control value="false"/></Run>
                <MemoryPool name="Pool"><BufferSize value="65536"/><NumBuffers value="100"/></MemoryPool>
                <Module name="T" class="dabc::RepeaterModule"><NumInputs value="1"/><NumOutputs value="1"/>
                <InputPort name="Input0" url="%s"/><OutputPort name="Output0" url="%s"/></Module></Context></dabc>""".formatted(from, to));
        return Program.start(folder, Map.of(), Places.reference("DABC_REF_211"), setup);
    }

    @ParameterizedTest
    @CsvSource({"Transport,''", "Stream,?blocking&deliverall"})
    void dabc211ReadsOurFileAndWeReadItsServers(String kind, String options) throws Exception {
        Places.reference("DABC_REF_211");
        pipe(go4Test(), "lmd://out.lmd").expectExit(0);
        int port = Places.freePort();
        try (Program today = dabc211("lmd://out_0000.lmd", "mbs://" + kind + ":" + port + options)) {
            today.awaitOutput("Create MBS server");

            assertThat(ours("-n", 9596, "mbs://127.0.0.1:" + port + "/" + kind)).isEqualTo(GO4_TEST);
        }
    }

    @Test
    void ourClientReadsDabc211() throws Exception {
        Places.reference("DABC_REF_211");
        Path sample = Places.shared("samples/mbs/dabc2-generator.lmd");
        int port = Places.freePort();
        try (Program today = dabc211("lmd://" + sample, "mbs://Transport:" + port)) {
            today.awaitOutput("Create MBS server");
            try (Program relay = pipe("mbs://127.0.0.1:" + port, "mbs://Transport:0?bind=127.0.0.1")) {
                assertThat(ours(
                                "-n",
                                1570,
                                "mbs://127.0.0.1:" + relay.awaitOutput("Transport server on 127.0.0.1:(\\d+)")))
                        .isEqualTo(ours(sample));
            }
        }
    }

    /** Its combiner of one input passes our events on unchanged, so this tests its client and its server. */
    @Test
    void dabc2009ReadsOurServerAndWeReadItsServer() throws Exception {
        String original = Places.reference("DABC_REF_2009");
        int port = Places.freePort();
        Path sample = Places.shared("samples/mbs/go4-test.lmd");
        // Twice, because the original drops the buffers in its queue when its source closes.
        try (Program source =
                Program.dabc(folder, "lmd", "serve", "--address", "127.0.0.1", "--port", 0, sample, sample)) {
            Path setup = Files.writeString(
                    folder.resolve("old.xml"), """
                    <?xml version="1.0"?>
                    <dabc version="1"><Context name="Old"><Run><lib value="libDabcMbs.so"/><func value="StartMbsCombiner"/></Run>
                    <Module name="Combiner"><NumInputs value="1"/><DoServer value="true"/><BufferSize value="16384"/>
                    <Port name="Input0"><MbsServerName value="127.0.0.1"/><MbsServerPort value="%s"/></Port>
                    <Port name="ServerOutput"><MbsServerPort value="%d"/></Port></Module></Context></dabc>""".formatted(source.awaitOutput("server on 127.0.0.1:(\\d+)"), port));
            try (Program old = Program.start(folder, Map.of(), original, setup)) {
                old.awaitOutput("mainloop is now running");
                try (Program relay = pipe("mbs://127.0.0.1:" + port, "mbs://Transport:0?bind=127.0.0.1")) {
                    assertThat(ours(
                                    "-n",
                                    9596,
                                    "mbs://127.0.0.1:" + relay.awaitOutput("Transport server on 127.0.0.1:(\\d+)")))
                            .isEqualTo(GO4_TEST);
                }
            }
        }
    }
}
