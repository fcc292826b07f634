package dabc.gui.internal.mbssim;

import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.testing.TestNodes;
import dabc.dim.DimClient;
import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import dabc.gui.internal.panel.ControlPanels;
import dabc.mbs.internal.file.LmdOutput;
import dabc.mbs.internal.module.CombinerModule;
import dabc.mbs.internal.module.Functions;
import dabc.mbs.internal.net.ClientTransport;
import dabc.mbs.internal.net.ServerTransport;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import picocli.CommandLine;

/** A name server, a simulator and the panels, in this process. */
final class Rig implements AutoCloseable {
    /** A node's DIM face asks it only for the plug-ins. */
    static final Nodes NO_PLUGINS = (Nodes) Proxy.newProxyInstance(
            Rig.class.getClassLoader(), new Class<?>[] {Nodes.class}, (proxy, method, arguments) -> List.of());

    final List<String> console = new CopyOnWriteArrayList<>();
    final String nameServer;
    final DimClient dim;
    final BrowsingExperiment experiment;
    final ControlPanels panels;
    final List<Options.Place> places;
    final Thread simulator;
    private final DimNameServer names;

    Rig(Path folder, String password, String... arguments) throws IOException {
        names = DimNameServer.open(DimSettings.defaults().withNameServerPort(0));
        nameServer = "127.0.0.1:" + names.address().getPort();
        Options options = parse(arguments)
                .options(Map.of("DIM_DNS_NODE", nameServer, Token.VARIABLE, password), folder, console::add);
        CompletableFuture<List<Options.Place>> listening = new CompletableFuture<>();
        simulator = new Thread(() -> {
            try (SimulatedMbs mbs = new SimulatedMbs(options, Rig::open)) {
                mbs.run(() -> listening.complete(mbs.places()));
            } catch (IOException | InterruptedException | RuntimeException e) {
                listening.completeExceptionally(e);
                console.add(e.toString());
            }
        });
        simulator.start();
        places = listening.join();
        dim = DimClient.open(DimSettings.defaults().withNameServers(nameServer));
        Token token = Token.of(password);
        experiment = new BrowsingExperiment(dim, nameServer, token);
        panels = new ControlPanels(
                experiment, token, Map.of(), folder, folder, Set.of("mbs", "dabs"), (level, text) -> {});
        until(() -> !experiment.commands("/MbsCommand").isEmpty());
    }

    static SimMbsCommand parse(String... arguments) {
        return CommandLine.populateCommand(new SimMbsCommand(NO_PLUGINS), arguments);
    }

    static Node open(NodeOptions options) {
        return TestNodes.open(
                options,
                List.of(
                        ServerTransport.class,
                        ClientTransport.class,
                        LmdOutput.class,
                        CombinerModule.class,
                        Functions.StartMbsCombiner.class));
    }

    static void until(Callable<Boolean> condition) {
        Awaitility.await()
                .pollInterval(Duration.ofMillis(20))
                .atMost(BrowsingExperiment.DEADLINE)
                .until(condition);
    }

    void press(String panel, String button) {
        panels.press(panel, button, "anna").join();
    }

    void order(String line) {
        experiment.send(experiment.commands("/MbsCommand").get(0), line, "anna").join();
    }

    void awaitMessage(String part) {
        until(() -> console.stream().anyMatch(line -> line.contains(part)));
    }

    String text(String item) {
        return Records.decode(
                        dim.get("DABC/" + item, BrowsingExperiment.DEADLINE).join())
                .text();
    }

    @Override
    public void close() throws InterruptedException {
        panels.close();
        simulator.interrupt();
        simulator.join();
        dim.close();
        names.close();
    }
}
