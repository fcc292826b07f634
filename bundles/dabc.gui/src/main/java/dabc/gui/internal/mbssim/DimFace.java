package dabc.gui.internal.mbssim;

import dabc.core.Color;
import dabc.core.Reading;
import dabc.dim.DimCommand;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.node.Quality;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The simulator's DIM servers: one for each node's message logger, and one for the prompter or dispatcher. */
final class DimFace implements AutoCloseable {
    private static final int INFORMATION = 2;
    private static final int WARNING = 3;

    private final List<DimServer> servers = new ArrayList<>();
    private final List<Runnable> updates = new ArrayList<>();
    private final Map<String, DimService> logs = new ConcurrentHashMap<>();
    private final Options options;
    private final Consumer<String> orders;

    /** @param orders takes a command line, on a DIM thread */
    DimFace(Options options, Consumer<String> orders) {
        this.options = options;
        this.orders = orders;
    }

    /** The future completes when clients can find all. The master comes last, so whoever sees it sees the nodes. */
    CompletableFuture<Void> open(DimSettings settings, List<Crate> crates, Dispatcher dispatcher) throws IOException {
        for (Crate crate : crates) {
            offerNode(openServer(crate.name + ":MSG", settings), crate);
        }
        String master = crates.get(0).name;
        String role = options.prompter() ? "PRM" : "DSP";
        DimServer control = openServer(master + ":" + role, settings);
        String prefix = "DABC/" + master + "/";
        control.addCommand(prefix + role + "/MbsCommand", "C", command -> take(command, ""));
        dispatcher.verbs().forEach(verb -> offerVerb(control, prefix, verb));
        if (options.prompter()) {
            String names = crates.stream().map(crate -> crate.name).collect(Collectors.joining(" "));
            publish(control, prefix + "PRM/NodeList", () -> Services.info(names));
            publish(control, prefix + "PRM/Current", () -> Services.info(dispatcher.current().name));
        }
        CompletableFuture<Void> registered = CompletableFuture.completedFuture(null);
        for (DimServer server : servers) {
            registered = registered.thenCompose(unused -> server.register());
        }
        return registered;
    }

    private DimServer openServer(String name, DimSettings settings) throws IOException {
        DimServer server = DimServer.open("DABC/" + name, settings);
        servers.add(server);
        // EXIT carries no token.
        if (isOpenToAll()) {
            server.onExit(code -> orders.accept("exit"));
        }
        return server;
    }

    private boolean isOpenToAll() {
        return options.token().equals(Token.NONE.sign(""));
    }

    private void offerNode(DimServer server, Crate crate) {
        String prefix = "DABC/" + crate.name + "/";
        for (Services.Service service : Services.all()) {
            if (service.selectors().isEmpty()
                    || service.selectors().stream()
                            .anyMatch(name -> options.selection().selects(crate.name, name))) {
                publish(server, prefix + service.item(), () -> service.reading().apply(crate));
            }
        }
        logs.put(crate.name, server.addService(prefix + "MSG/Log", logRecord("", false)));
    }

    private void publish(DimServer server, String name, Supplier<Reading> source) {
        Reading[] last = {source.get()};
        DimService service = server.addService(name, Records.encode(last[0], false));
        updates.add(() -> {
            Reading now = source.get();
            // A trend needs its points even while they are equal.
            if (now instanceof Reading.OfRate || !now.equals(last[0])) {
                last[0] = now;
                service.update(Records.encode(now, false));
            }
        });
    }

    /** Named so that the GUI's tree has the task on top, the commands below it, and the master below each. */
    private void offerVerb(DimServer server, String prefix, Dispatcher.Verb verb) {
        String title = verb.words().stream()
                .map(word -> word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
                .collect(Collectors.joining());
        String name = prefix + title + "/Mbs" + verb.task();
        server.addCommand(name, "C", command -> take(command, verb.keywords() + " "));
        // The 2009 GUI cannot send a command whose descriptor has no argument.
        if (!verb.arguments().isEmpty()) {
            String descriptor = verb.arguments().stream()
                    .map(argument -> argument.split(":", 2))
                    .map(parts -> "  <argument name=\"" + parts[0] + "\" type=\"" + parts[1].charAt(0)
                            + "\" value=\"\" required=\"" + (parts[1].endsWith("!") ? "REQ" : "OPT") + "\"/>\n")
                    .collect(
                            Collectors.joining("", "<command name=\"" + title + "\" scope=\"MBS\">\n", "</command>\n"));
            server.addService(
                    name + "_", DimValue.ofText(descriptor).withQuality(new Quality(0, Quality.DESCRIPTOR, 0).word()));
        }
    }

    private void take(DimCommand command, String keywords) {
        String data = command.value().text();
        if (isOpenToAll() || (data + " ").startsWith(options.token() + " ")) {
            orders.accept(keywords + Token.argumentsOf(data));
        } else {
            String refusal = "A command from " + command.sender().getHostString() + " is refused: wrong password";
            options.console().accept(refusal);
            log(options.nodes().get(0).name(), refusal, true);
        }
    }

    /** Sends what has changed. On the simulator's thread. */
    void update() {
        updates.forEach(Runnable::run);
    }

    /** From any thread. */
    void log(String node, String text, boolean warning) {
        DimService log = logs.get(node);
        if (log != null) {
            log.update(logRecord(text, warning));
        }
    }

    private static DimValue logRecord(String text, boolean warning) {
        Quality quality = new Quality(warning ? WARNING : INFORMATION, Quality.INFO, Quality.MONITOR | Quality.LOGGED);
        return Records.encode(new Reading.OfInfo(text, warning ? Color.YELLOW : Color.GREEN), false)
                .withQuality(quality.word());
    }

    @Override
    public void close() {
        servers.forEach(DimServer::close);
    }
}
