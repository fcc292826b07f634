package dabc.itests.dim;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.control.Member;
import dabc.core.control.State;
import dabc.dim.DimEntry;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NodeTest {
    private static final Member A = new Member(0, "A", "localhost");
    private static final Member B = new Member(1, "B", "localhost");

    @TempDir
    Path folder;

    @Test
    void theGeneratorOffersWhatThatOf2009Does() throws Exception {
        Path samples = Places.shared("samples/dim/dabc-2009");
        Member generator = new Member(0, "Generator", "localhost");
        Path setup = Dim.setup(folder, """
                <Context name="Generator">
                  <Run><lib value="libDabcMbs.so"/><func value="InitMbsGenerator"/><parslevel value="5"/></Run>
                  <Module name="Generator"><Port name="Output">
                    <MbsServerAddress value="127.0.0.1"/><MbsServerPort value="0"/>
                  </Port></Module>
                </Context>""");
        try (Program node = Program.dabc(folder, "run", setup);
                Dim dim = Dim.of(node)) {
            dim.awaitState(generator, State.RUNNING);
            assertThat(differences(dim, samples.resolve("services-generator-running.tsv")))
                    .isEmpty();
            assertThat(differences(dim, samples.resolve("services-generator-running-parslevel5.tsv")))
                    .isEmpty();
            dim.order(generator, "DoHalt");
            dim.awaitState(generator, State.HALTED);
            assertThat(differences(dim, samples.resolve("services-generator-halted.tsv")))
                    .isEmpty();
            Dim.soon()
                    .untilAsserted(() -> assertThat(dim.client
                                    .browse("*.Generator", Dim.PATIENCE)
                                    .get())
                            .isEmpty());
            dim.order(generator, "Shutdown");
            node.expectExit(0);
        }
    }

    private static List<String> differences(Dim dim, Path table) throws Exception {
        List<String> differences = new ArrayList<>();
        for (String line : Files.readAllLines(table).stream().skip(1).toList()) {
            String[] cells = line.split("\t", -1);
            boolean service = cells[1].equals("service");
            DimEntry wanted = new DimEntry(cells[0], cells[2], service ? DimEntry.Kind.SERVICE : DimEntry.Kind.COMMAND);
            List<DimEntry> found = dim.client.browse(cells[0], Dim.PATIENCE).get();
            if (!found.equals(List.of(wanted))) {
                differences.add(wanted + " is " + found);
            } else if (service) {
                DimValue value = dim.client.get(cells[0], Dim.PATIENCE).get();
                boolean state = cells[0].endsWith("/CoreState") || cells[0].endsWith("/RunStatus");
                if (value.quality() != Integer.decode(cells[3])
                        || (state
                                && !cells[5].replace("\"", "")
                                        .equals(String.join(
                                                " ",
                                                value.fields().stream()
                                                        .map(Object::toString)
                                                        .toList())))) {
                    differences.add(line + " is " + value + " with quality " + Integer.toHexString(value.quality()));
                }
            }
        }
        return differences;
    }

    @Test
    void aNodeTakesDataWhileItsNameServerIsAway() throws Exception {
        int port = Places.freePort();
        Path setup = Dim.setup(folder, Dim.selfContained("A", ""));
        try (Dim dim = new Dim("localhost:" + port);
                Program node = Program.start(
                        folder,
                        Map.of("DIM_DNS_NODE", "localhost", "DIM_DNS_PORT", "" + port),
                        Places.HOME.resolve("bin/dabc"),
                        "run",
                        setup,
                        "--run")) {
            node.awaitState("Running");
            AtomicLong events = new AtomicLong();
            for (int life = 0; life < 2; life++) {
                try (Program names = Program.dabc(folder, "dns", "--port", port)) {
                    names.awaitOutput("DIM name server");
                    Dim.soon().until(() -> dim.nodes.find(Dim.PATIENCE).get().equals(List.of(A)));
                    if (life == 0) {
                        assertThat(node.err().lines().filter(line -> line.contains("name server")))
                                .hasSize(1);
                        dim.client.subscribe(
                                DabcNames.of(A, "Events.Sink"),
                                value -> events.set((Long) value.fields().get(0)));
                        Dim.soon().until(() -> events.get() > 0);
                    }
                }
                long before = events.get();
                Dim.soon().until(() -> events.get() > before + 1000);
            }
            node.signal("INT").expectExit(0);
        }
    }

    @Test
    void theToolsAndTheShellCommandWaitingNodes() throws Exception {
        Path setup = Dim.setup(folder, Dim.selfContained("A", "") + Dim.selfContained("B", ""));
        try (Program names = Program.dabc(folder, "dns", "--port", 0);
                Dim dim = Dim.of(names);
                Program nodes = Program.dabc(folder, "run", setup, "--dim", dim.address)) {
            dim.awaitState(A, State.HALTED);
            dim.awaitState(B, State.HALTED);
            assertThat(tool(dim, "list", "*/B/Core*").expectExit(0).out())
                    .isEqualTo("DABC/localhost:1/B/CoreState\tservice\tC\n");
            assertThat(tool(dim, "send", "*/A/DoStart").expectExit(1).err())
                    .isEqualTo("dabc: DoStart is not allowed in the state Halted\n");
            try (Program shell = Program.dabc(folder, "shell", "--dim", dim.address)) {
                shell.type("set '*/Source/SubeventSize' 64; configure; enable; start; get B/Source/SubeventSize");
                shell.type("node B; stop; node all; state");
                shell.endInput();
                assertThat(shell.expectExit(0).out().lines()).containsExactly("64", "A Running, B Ready");
            }
            assertThat(tool(dim, "get", "*/A/RunStatus").expectExit(0).out())
                    .isEqualTo("DABC/localhost:0/A/RunStatus = Running\n");
            assertThat(tool(dim, "watch", "--count=2", "*/A/EventRate.Source")
                            .expectExit(0)
                            .out()
                            .lines())
                    .hasSize(2)
                    .allMatch(line -> line.endsWith("/s"));
            assertThat(dim.nodes.inspect(A, false, Dim.PATIENCE).get().objects())
                    .anyMatch(port ->
                            port.path().equals("Source/Output") && port.feeds().equals("Sink/Input0"));
            dim.client
                    .send("DIS_DNS/KILL_SERVERS", DimValue.of("I", 0), Dim.PATIENCE)
                    .get();
            nodes.expectExit(0);
        }
    }

    private Program tool(Dim dim, Object... arguments) {
        return Program.dabc(
                folder,
                Stream.of(new Object[] {"dim"}, arguments, new Object[] {"--dim", dim.address})
                        .flatMap(Stream::of)
                        .toArray());
    }

    @Test
    void contextsOutliveAKilledOneAndEndWithTheMaster() throws Exception {
        Member third = new Member(2, "C", "localhost");
        Path setup =
                Dim.setup(folder, Dim.selfContained("A", "") + Dim.selfContained("B", "") + Dim.selfContained("C", ""));
        try (Program run = Program.dabc(folder, "run", setup);
                Dim dim = Dim.of(run)) {
            Stream.of(A, B, third).forEach(node -> dim.awaitState(node, State.RUNNING));
            List<Optional<State>> seen = new CopyOnWriteArrayList<>();
            dim.nodes.watch(third, seen::add);
            Dim.soon().until(() -> seen.contains(Optional.of(State.RUNNING)));
            run.process()
                    .children()
                    .filter(child -> child.info().commandLine().orElse("").contains("--context 2"))
                    .forEach(ProcessHandle::destroyForcibly);
            Dim.soon().untilAsserted(() -> assertThat(seen).endsWith(Optional.empty()));
            run.awaitOutput("The context C was killed by signal 9");
            dim.order(B, "DoStop", "DoStart");
            dim.order(A, "Shutdown");
            run.expectExit(1);
        }
    }

    @Test
    void theOriginalsSimpleControlMeetsThroughAFile() throws Exception {
        Path setup = Dim.setup(folder, Dim.selfContained("A", "") + Dim.selfContained("B", ""));
        Path id = folder.resolve("conn.id");
        try (Program master = Program.dabc(folder, "dabc_run", setup, "-sctrl", "-conn", id)) {
            Dim.soon().until(() -> Files.readString(id).endsWith("\n"));
            String address = Files.readString(id).strip();
            try (Dim dim = new Dim(address);
                    Program other = Program.dabc(folder, "dabc_run", setup, "-cfgid", 1, "-sctrl", "-conn", address)) {
                dim.awaitState(A, State.RUNNING);
                dim.awaitState(B, State.RUNNING);
                Dim.soon()
                        .until(() -> !dim.client
                                .get("DABC/localhost:0/CLIENT_LIST", Dim.PATIENCE)
                                .get()
                                .text()
                                .replace(ProcessHandle.current().pid() + "@", "")
                                .matches("[^@]*"));
                master.signal("INT").expectExit(0);
                other.expectExit(0);
            }
        }
    }
}
