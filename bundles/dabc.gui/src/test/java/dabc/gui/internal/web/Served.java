package dabc.gui.internal.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.Reading;
import dabc.dim.DimNameServer;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import dabc.event.EventFormat;
import dabc.gui.internal.access.Gate;
import dabc.gui.internal.access.Users;
import dabc.gui.internal.board.Json;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.model.NodeView;
import dabc.gui.internal.model.Room;
import dabc.gui.internal.panel.ControlPanels;
import dabc.gui.internal.store.Layouts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;

/** A name server, a made-up node of DABC 2009, and a control room for them on Jetty without a framework. */
final class Served implements AutoCloseable {
    static final String NODE = "DABC/lx:0/Old/";

    static {
        // Jetty's first logger reads this, and is made with the fields.
        System.setProperty("org.ops4j.pax.logging.DefaultServiceLog.level", "ERROR");
    }

    record Answer(int status, String text) {
        JsonNode json() throws IOException {
            return Json.MAPPER.readTree(text);
        }
    }

    final List<String> received = new CopyOnWriteArrayList<>();
    final List<String> recorded = new CopyOnWriteArrayList<>();
    final DimServer node;
    final DimService state;
    final Room room;
    final DimSettings settings;

    private final Server jetty = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    private final RoomServlet servlet;
    private final DimNameServer nameServer;

    Served(Path folder, Users users, boolean onlyMonitors) throws Exception {
        this(folder, users, onlyMonitors, Duration.ofSeconds(60));
    }

    Served(Path folder, Users users, boolean onlyMonitors, Duration patience) throws Exception {
        nameServer = DimNameServer.open(DimSettings.defaults().withNameServerPort(0));
        settings = DimSettings.defaults()
                .withNameServers("127.0.0.1:" + nameServer.address().getPort());
        node = DimServer.open("DABC/lx:0", settings);
        state = node.addService(NODE + "CoreState", text("Halted"));
        node.addService(NODE + "Size.App", Records.encode(new Reading.OfValue(4, ""), true));
        node.addCommand(NODE + "DoConfigure", "C", command -> state.update(text("Configured")));
        Stream.of("SetParameter", "DoStart", "Say.App")
                .forEach(name -> node.addCommand(
                        NODE + name,
                        "C",
                        command -> received.add(command.value().text())));
        node.register().join();

        room = new Room(settings, Token.NONE, recorded::add, patience);
        ControlPanels panels = onlyMonitors
                ? null
                : new ControlPanels(
                        room.experiment, Token.NONE, Map.of(), folder, folder, Set.of("dabc"), room.journal::note);
        servlet = new RoomServlet(
                new Gate(users, Set.of(), Set.of("daq.example", "proxy.example:8443"), recorded::add),
                room,
                panels,
                new Layouts(Map.of(), folder),
                new NoPlugins());
        ServletContextHandler context = new ServletContextHandler();
        context.addServlet(new ServletHolder(servlet), "/*");
        jetty.setHandler(context);
        jetty.start();
        awaitStates("Halted");
    }

    static DimValue text(String text) {
        return Records.encode(new Reading.OfValue(text, ""), false);
    }

    static void eventually(org.awaitility.core.ThrowingRunnable assertion) {
        await().atMost(Duration.ofSeconds(60))
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(assertion);
    }

    void awaitStates(String... states) {
        eventually(() -> assertThat(room.board.items(Topic.NODES, NodeView.class))
                .extracting(NodeView::state)
                .containsExactly(states));
    }

    void stopNameServer() {
        nameServer.close();
    }

    Socket open(String request, String body, String... headers) throws IOException {
        Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), jetty.getURI().getPort());
        byte[] content = body.getBytes(StandardCharsets.UTF_8);
        Map<String, String> all = new HashMap<>(Map.of("Host", "localhost:1", "Content-Length", "" + content.length));
        Stream.of(headers).map(header -> header.split(": ", 2)).forEach(pair -> all.put(pair[0], pair[1]));
        StringBuilder head = new StringBuilder(request + " HTTP/1.0\r\n");
        all.forEach(
                (name, value) -> head.append(name).append(": ").append(value).append("\r\n"));
        socket.getOutputStream().write((head + "\r\n" + body).getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    /** By hand, since HTTP clients do not let a test choose the Host. */
    Answer ask(String request, String body, String... headers) throws IOException {
        try (Socket socket = open(request, body, headers)) {
            String[] answer =
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\r\n\r\n", 2);
            return new Answer(Integer.parseInt(answer[0].split(" ")[1]), answer[1]);
        }
    }

    @Override
    public void close() throws Exception {
        servlet.endStreams();
        jetty.stop();
        room.close();
        node.close();
        nameServer.close();
    }

    private static final class NoPlugins implements Plugins {
        @Override
        public List<String> panels() {
            return List.of();
        }

        @Override
        public Optional<URL> file(String panel, String name) {
            return Optional.empty();
        }

        @Override
        public List<EventFormat> formats() {
            return List.of();
        }
    }
}
