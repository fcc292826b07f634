package dabc.itests.platform;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckTest {
    private static final String GENERATOR = """
            <?xml version="1.0"?>
            <dabc version="1">
              <Context name="Größe" host="unreachable.invalid">
                <Run>
                  <lib value="libDabcMbs.so"/>
                  <func value="InitMbsGenerator"/>
                  <logfile value="node.log"/>
                  <user value="daq"/>
                </Run>
                <Module name="Generator">
                  <Go4Random value="true"/>
                </Module>
              </Context>
              <Defaults>
                <Module name="*"><MbsServerPort value="6010"/></Module>
              </Defaults>
            </dabc>
            """;

    @TempDir
    Path folder;

    private Program check(String setup, Object... more) throws IOException {
        Files.writeString(folder.resolve("s.xml"), setup);
        return Program.dabc(
                folder,
                Stream.concat(Stream.of("check", "s.xml"), Stream.of(more)).toArray());
    }

    @Test
    void valuesComeWithTheirOriginsAndNoFileIsMade() throws Exception {
        Program check = check(GENERATOR, "--values").expectExit(0);

        assertThat(check.err()).isEmpty();
        assertThat(check.out())
                .contains(
                        "Context 0: Größe on unreachable.invalid",
                        "Generator/Output/MbsServerPort = 6010  (from s.xml:15)",
                        "Generator/SubeventSize = 32  (from the default)",
                        "user = daq  (from s.xml:8)");
        assertThat(folder.toFile().list()).containsExactly("s.xml");
    }

    @Test
    void filesAsEditorsSaveThemReadLikeCleanOnes() throws Exception {
        String clean = check(GENERATOR, "--values").expectExit(0).output();
        String typed = GENERATOR
                .replace("\n", "\r\n")
                .replace("\"true\"", "\" TRUE \"")
                .replace("6010", " 6010 ");
        for (byte[] bytes : List.of(
                ("\uFEFF" + typed).getBytes(StandardCharsets.UTF_16LE),
                typed.replace(" TRUE ", "1").getBytes(StandardCharsets.ISO_8859_1))) {
            Files.write(folder.resolve("s.xml"), bytes);
            assertThat(Program.dabc(folder, "check", "s.xml", "--values")
                            .expectExit(0)
                            .output())
                    .isEqualTo(clean);
        }
    }

    @Test
    void whatHasNoEffectIsAWarning() throws Exception {
        Program check = check("""
                <dabc version="1">
                  <Context name="Source">
                    <Run><lib value="libDabcMbs.so"/><func value="InitMbsGenerator"/>
                      <logfle value="x.log"/></Run>
                    <Module name="Generator">
                      <NumSubevnts value="1"/>
                      <SubeventSize value="10000"/>
                      <SubeventSize value="8"/>
                      <FirstProcId valeu="3"/>
                      <Port name="Ouput"/>
                    </Module>
                    <Modul name="Generator"/>
                    <Module name="Off" class="mbs::FilterModule" auto="false"><MinSize value="1"/></Module>
                    <MemoryPool name="Pool"><Block_16384><NumBufers value="9"/></Block_16384></MemoryPool>
                  </Context>
                  <Defaults>
                    <Context name="Worker*"><Run><debuglevel value="2"/></Run></Context>
                    <Module name="Comb*"/>
                  </Defaults>
                </dabc>
                """).expectExit(0);

        assertThat(check.err().lines())
                .zipSatisfy(
                        List.of(
                                "4: warning: unknown key logfle.*did you mean logfile\\?",
                                "6: warning: unknown key NumSubevnts.*did you mean NumSubevents\\?",
                                "7: warning: an event has 20040 bytes, but BufferSize is only 16384.*",
                                "8: warning: a second <SubeventSize> has no effect.*line 7.*",
                                "9: warning: <FirstProcId> has no effect: it lacks value.*",
                                "10: warning: <Port name=\"Ouput\"> matches nothing; did you mean Output\\?",
                                "12: warning: <Modul> has no meaning here; did you mean Module\\?",
                                "14: warning: unknown key Block_16384/NumBufers.*Block_16384/NumBuffers\\?",
                                "17: warning: the defaults in <Context name=\"Worker\\*\"> match no context",
                                "18: warning: the default <Module name=\"Comb\\*\"> matches nothing"),
                        (line, expected) -> assertThat(line).matches("s.xml:" + expected));
    }

    @Test
    void allErrorsAreFoundInOneGo() throws Exception {
        Program check = check("""
                <dabc version="2">
                  <Context name="A">
                    <Run><copycfg value="perhaps"/></Run>
                    <Module name="G" class="mbs::GeneratorModule">
                      <SubeventSize value="12k"/>
                      <NumSubevents value="-1"/>
                      <OutputPort name="Output" url="mbs://Transport:7000"/>
                    </Module>
                  </Context>
                  <Context name="B" host="127.0.0.1">
                    <Module name="S" class="dabc::SplitterModule" NumOutputs="5">
                      <OutputPort name="Output0" url="mbs://Stream:7000?bind=127.0.0.1"/>
                      <OutputPort name="Output1" url="mbs://Stream:7001?bind=127.0.0.1"/>
                      <OutputPort name="Output2" url="mbs://Stream:7001?bind=127.0.0.2"/>
                      <OutputPort name="Output[34]" url="mbs://Stream:0"/>
                      <InputPort name="Input" url="mbs://localhost:7000/Transport"/>
                    </Module>
                  </Context>
                  <Context name="C" host="elsewhere.invalid">
                    <Module name="G" class="mbs::GeneratorModule"><OutputPort url="mbs://Transport:7000"/></Module>
                    <Module name="F" class="mbs::FilterModul"/>
                  </Context>
                  <Context name="D"><Run><lib value="libNone.so"/></Run><Module name="X"><Y value="1"/></Module></Context>
                </dabc>
                """).expectExit(1);

        assertThat(check.err().lines())
                .zipSatisfy(
                        List.of(
                                "3: error: copycfg is \"perhaps\".*",
                                "5: error: SubeventSize is \"12k\".*",
                                "6: error: NumSubevents is \"-1\".*",
                                "12: error: S/Output0 of B and G/Output of A both listen on TCP port 7000.*",
                                "21: error: unknown class mbs::FilterModul; did you mean mbs::FilterModule\\?",
                                "23: error: unknown library libNone.so.*"),
                        (line, expected) -> assertThat(line).matches("s.xml:" + expected));
        assertThat(check.out()).isEqualTo("s.xml: 4 contexts, 6 errors, 0 warnings\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pipeline.xml", "roc.xml"})
    void examplesAreClean(String name) throws Exception {
        assertThat(Program.dabc(folder, "check", Shells.EXAMPLES.resolve(name))
                        .expectExit(0)
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"manual-3.3.6.xml", "manual-8.2.xml", "mbs-Combiner.xml", "mbs-GeneratorTest.xml"})
    void theOriginalsSetupsAreClean(String name) throws Exception {
        String setup =
                Files.readString(Places.shared("samples/setups/" + name)).replaceAll("(lx[a-z]|cbmtest)0*", "127.0.0.");
        assertThat(check(setup).expectExit(0).err()).isEmpty();
    }

    @Test
    void theReferenceComesFromTheDeclarations() throws Exception {
        Program describe = Program.dabc(folder, "describe", "--markdown").expectExit(0);

        assertThat(describe.err()).isEmpty();
        assertThat(describe.out())
                .contains(
                        "## mbs::PrescalerModule (module)",
                        "| `Factor` | whole number from 1, live | 1 |  | One event in so many passes |",
                        "## mbs::ServerTransport (transport)",
                        "| `halttime` |",
                        "| `InputQueueSize` |");
    }
}
