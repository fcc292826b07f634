package dabc.dim.internal.face;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.NodeReport;
import dabc.core.control.State;
import dabc.core.control.Transition;
import dabc.core.testing.TestNodes;
import dabc.dim.DimClient;
import dabc.dim.DimServer;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.node.DabcNames;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node and its clients in one process, over loopback. */
class FaceTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Member NODE = new Member(0, "Node", "localhost");
    private static final Key<String> FILE = Key.ofText("FileName", "", "").file();
    private static final Key<Integer> COUNT = Key.ofInt("Count", 0, "");
    private static final Key<Boolean> FAST = Key.ofBoolean("Fast", false, "");
    private static final BlockingQueue<Values> HEARD = new LinkedBlockingQueue<>();

    @TempDir
    Path folder;

    private final DimControl control = new DimControl(List::of);
    private final List<AutoCloseable> opened = new ArrayList<>();
    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private String address;
    private DimClient client;
    private NodeClient nodes;
    private ControlSystem.Membership membership;

    @DabcName("Probe")
    public static final class Probe extends Application {
        @Override
        public void configure() {
            setting(COUNT);
            setting(FILE);
            command(Command.of("Echo", "", FAST, FILE, COUNT), arguments -> {
                HEARD.add(arguments);
                return Values.of(COUNT, arguments.get(COUNT) + 1).with(FILE, arguments.get(FILE));
            });
            command(Command.of("Fail", ""), arguments -> {
                throw new DabcException("the crate is off");
            });
        }

        @Override
        public void assemble(Assembly assembly) {}
    }

    @BeforeEach
    void startNameServer() throws IOException {
        HEARD.clear();
        ControlSystem.NameServer names = keep(control.openNameServer("localhost"));
        address = names.address();
        client = DimClient.open(settings());
        nodes = keep(new NodeClient(client, Token.NONE));
    }

    @AfterEach
    void closeAll() throws Exception {
        for (int i = opened.size() - 1; i >= 0; i--) {
            opened.get(i).close();
        }
    }

    private DimSettings settings() {
        return DimSettings.defaults().withNameServers(address);
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.add(resource);
        return resource;
    }

    private static ConditionFactory soon() {
        return Awaitility.await()
                .atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .ignoreExceptions();
    }

    private Node open(String runKeys) throws IOException {
        Path setup = Files.writeString(folder.resolve("setup.xml"), """
                <dabc version="1"><Context name="Node"><Run>%s</Run><Application class="Probe"/></Context>
                <Context name="Other"/></dabc>""".formatted(runKeys));
        Node node = keep(TestNodes.open(
                NodeOptions.of(setup).context("Node").console(line -> {}, warnings::add), List.of(Probe.class)));
        membership = keep(control.join(node, address));
        soon().until(() -> nodes.find(PATIENCE).get().contains(NODE)
                && client.browse("*/Echo.App_", PATIENCE).get().size() == 1);
        return node;
    }

    private void send(String item, String data) throws Exception {
        client.send(DabcNames.of(NODE, item), DimValue.ofText(data), PATIENCE).get();
    }

    private DimValue get(String item) throws Exception {
        return client.get(DabcNames.of(NODE, item), PATIENCE).get();
    }

    private static Values heard() throws InterruptedException {
        return HEARD.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    private Values echo(String file) throws Exception {
        return nodes.submit(NODE, "App", "Echo", Values.of(FILE, file), PATIENCE)
                .get();
    }

    private void awaitWarning(String part) {
        soon().untilAsserted(() -> assertThat(warnings).anyMatch(line -> line.contains(part)));
    }

    @Test
    void repliesHaveTypedResultsOrTheReason() throws Exception {
        open("");
        Values results = nodes.submit(NODE, "App", "Echo", Values.of(COUNT, 41).with(FILE, "a b&c=%\n;'"), PATIENCE)
                .get();
        assertThat(results.asMap()).containsEntry("Count", 42).containsEntry("FileName", "a b&c=%\n;'");
        assertThatThrownBy(nodes.submit(NODE, "App", "Fail", Values.NONE, PATIENCE)::get)
                .hasMessageContaining("the crate is off");
        assertThatThrownBy(nodes.submit(NODE, "", "DoStart", Values.NONE, PATIENCE)::get)
                .hasMessageContaining("not allowed in the state Halted");
        assertThatThrownBy(nodes.submit(new Member(1, "Other", "localhost"), "", "Ping", Values.NONE, PATIENCE)::get)
                .hasMessageContaining("Other cannot be reached");
    }

    @Test
    void aSilentNodeMissesTheDeadlineAndIsReportedLost() throws Exception {
        DimServer frozen = keep(DimServer.open(DabcNames.server(NODE), settings()));
        frozen.addService(DabcNames.server(NODE) + DabcNames.PULSE, DimValue.ofText("Running"));
        frozen.addRpc(DabcNames.server(NODE) + DabcNames.CALL, "C", "C", call -> new CompletableFuture<>());
        frozen.register().get();
        List<Optional<State>> seen = new CopyOnWriteArrayList<>();
        nodes.watch(NODE, seen::add);
        assertThatThrownBy(nodes.submit(NODE, "", "Ping", Values.NONE, Duration.ofMillis(200))::get)
                .hasMessageContaining("did not answer within 0.2 s");
        soon().untilAsserted(() -> assertThat(seen).endsWith(Optional.of(State.RUNNING), Optional.empty()));
    }

    @Test
    void aWatchFollowsTheStateUntilTheNodeLeaves() throws Exception {
        Node node = open("");
        List<Optional<State>> seen = new CopyOnWriteArrayList<>();
        nodes.watch(NODE, seen::add);
        soon().untilAsserted(() -> assertThat(seen).endsWith(Optional.of(State.HALTED)));
        node.perform(Transition.CONFIGURE);
        soon().untilAsserted(() -> assertThat(seen).endsWith(Optional.of(State.CONFIGURED)));
        membership.close();
        soon().untilAsserted(() -> assertThat(seen).endsWith(Optional.empty()));
    }

    @Test
    void theCommandsOfThe2009GuiWorkInOrder() throws Exception {
        open("");
        send("SetParameter", "x1gSFfpv0JvDA Count.App=7");
        for (String transition : List.of("DoConfigure", "DoEnable", "DoStart")) {
            send(transition, "x1gSFfpv0JvDA");
        }
        soon().untilAsserted(() -> assertThat(get("RunStatus").fields()).containsExactly(0, "Green", "Running"));
        soon().untilAsserted(() -> assertThat(get("Count.App").fields()).containsExactly(7));
        assertThat(get("Count.App").quality()).isEqualTo(0x60000);
        assertThat(get("Echo.App_").text())
                .containsSubsequence("\"FileName\" type=\"C\"", "\"Count\" type=\"I\"", "\"Fast\" type=\"B\"");
        send("Echo.App", "x1gSFfpv0JvDA FileName=\"my \"run\"s\" Count=12 Fast ");
        assertThat(heard().asMap()).isEqualTo(Map.of("FileName", "my \"run\"s", "Count", "12", "Fast", "true"));
        send("Echo.App", "x1gSFfpv0JvDA <command name=\"Echo\"><argument name=\"Count\" value=\"3\"/></command>");
        assertThat(heard().asMap()).isEqualTo(Map.of("Count", "3"));
        send("Fail.App", "x1gSFfpv0JvDA Comment=\"now\" ");
        soon().untilAsserted(() -> assertThat(Records.decode(get("Log")).text()).contains("the crate is off"));
    }

    @Test
    void aManagerCommandIsAnsweredAsIn2009() throws Exception {
        open("");
        BlockingQueue<String> replies = new LinkedBlockingQueue<>();
        DimServer other = keep(DimServer.open("DABC/localhost:1", settings()));
        other.addCommand(
                "DABC/localhost:1/Other/ManagerCommand",
                "C",
                command -> replies.add(command.value().text()));
        other.register().get();
        send(
                "ManagerCommand",
                "x1gSFfpv0JvDA Command: Echo; Count: 1; FileName: 'a:b'; _ItemName_: App; _cmdid_: 5; _sendcmd_: Other;");
        assertThat(replies.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isEqualTo("x1gSFfpv0JvDA Command: Echo; Count: 2; FileName: 'a:b'; _cmdid_: 5; _result_: true;");
        send("ManagerCommand", "x1gSFfpv0JvDA Command: StateTransition; Cmd: DoStop; _cmdid_: 6; _sendcmd_: Other;");
        assertThat(replies.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS)).endsWith("_cmdid_: 6; _result_: false;");
    }

    @Test
    void theReportHasWhatParslevelHides() throws Exception {
        open("<parslevel value='0'/>");
        assertThat(client.browse("*/Count.App", PATIENCE).get()).isEmpty();
        NodeReport.Entry application =
                nodes.inspect(NODE, true, PATIENCE).get().objects().get(1);
        assertThat(application.className()).isEqualTo("Probe");
        assertThat(application.parameters()).extracting(NodeReport.Figure::name).contains("Count");
        assertThat(application.commands().get(0).arguments())
                .extracting(NodeReport.Declaration::type)
                .containsExactly("Boolean", "String", "Integer");
    }

    @Test
    void aPasswordGuardsEveryCommand() throws Exception {
        Path password = Files.writeString(folder.resolve("password"), "\uFEFFsecret\r\n");
        Node node = open("<passwordfile value='" + password + "'/>");
        assertThatThrownBy(() -> echo("")).hasMessageContaining("password is wrong");
        send("DoConfigure", "x1gSFfpv0JvDA");
        send("Shutdown", "");
        awaitWarning("Shutdown from");
        orderToExit(node);
        assertThat(node.state()).isEqualTo(State.HALTED);
        send("DoConfigure", Token.of("secret").sign(""));
        soon().until(() -> node.state() == State.CONFIGURED);
    }

    @Test
    void anAddressOffTheListMayReadButNotCommand() throws Exception {
        Node node = open("<controlallow value='127.0.0.2, 127.1.0.0/16'/>");
        assertThatThrownBy(() -> echo("")).hasMessageContaining("127.0.0.1 is not among");
        orderToExit(node);
        assertThat(nodes.inspect(NODE, false, PATIENCE).get().state()).isEqualTo(State.HALTED);
    }

    private void orderToExit(Node node) throws Exception {
        client.send("DABC/localhost:0/EXIT", DimValue.of("L:1", 0), PATIENCE).get();
        client.send("DIS_DNS/KILL_SERVERS", DimValue.of("I", 0), PATIENCE).get();
        awaitWarning("/EXIT");
        awaitWarning("KILL_SERVERS");
        assertThat(node.shutdownRequested()).isNotDone();
    }

    @Test
    void anAddressOnTheListMayEndTheNode() throws Exception {
        Node node = open("<controlallow value='127.0.0.0/30'/>");
        client.send("DABC/localhost:0/EXIT", DimValue.of("L:1", 0), PATIENCE).get();
        assertThat(node.shutdownRequested()).succeedsWithin(PATIENCE);
    }

    @Test
    void fileNamesStayInsideTheDataDirectory() throws Exception {
        Path data = Files.createDirectory(folder.resolve("data"));
        Files.createSymbolicLink(data.resolve("out"), folder);
        Files.createSymbolicLink(data.resolve("dangling"), folder.resolve("new"));
        Files.createSymbolicLink(data.resolve("in"), Files.createDirectory(data.resolve("runs")));
        open("<datadir value='" + data + "'/>");
        for (String name : List.of("run1", "in/run1", "run*.lmd", data + "/runs/run1")) {
            assertThat(echo(name).get(FILE)).isEqualTo(data.resolve(name).toString());
        }
        for (String name : List.of(
                "../x", " ../x", "out/x", "out", "dangling", ".", "*/x", "ou?", data.toString(), data + "2/x")) {
            assertThatThrownBy(() -> echo(name)).as(name).hasMessageContaining("must lie inside");
            assertThatThrownBy(nodes.set(NODE, "App/FileName", name, PATIENCE)::get)
                    .as(name)
                    .hasMessageContaining("must lie inside");
        }
        Key<String> url = Key.ofText("url", "", "").file();
        DataDirectory files = new DataDirectory(data.toString());
        assertThat(files.confine(url, "lmd://a.lmd?maxsize=3")).isEqualTo("lmd://" + data + "/a.lmd?maxsize=3");
        assertThat(files.confine(url, "mbs://localhost/Stream")).isEqualTo("mbs://localhost/Stream");
        assertThatThrownBy(() -> files.confine(url, "lmd://out/a.lmd")).hasMessageContaining("must lie inside");
    }

    @Test
    void aNodeThatOthersCanReachTakesOneOfDimsUsualPorts() throws Exception {
        DimSettings beyond = Settings.listeningOn(settings(), "127.0.0.2");
        assertThat(keep(DimServer.open("First", beyond)).address().getPort()).isBetween(5100, 10_000);
        assertThat(keep(DimServer.open("Second", beyond)).address().getPort()).isBetween(5100, 10_000);
    }

    @Test
    void aSecondNodeOfTheSameNameEndsAndTheFirstGoesOn() throws Exception {
        Node first = open("");
        Node second = open("");
        assertThat(second.shutdownRequested()).succeedsWithin(PATIENCE);
        assertThat(membership.wasRefused()).isTrue();
        awaitWarning("DABC/localhost:0");
        nodes.submit(NODE, "", "DoConfigure", Values.NONE, PATIENCE).get();
        assertThat(first.state()).isEqualTo(State.CONFIGURED);
    }
}
