package dabc.gui.internal.model;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.dim.DimClient;
import dabc.dim.DimSettings;
import dabc.dim.DimValue;
import dabc.dim.node.NodeClient;
import dabc.dim.node.Quality;
import dabc.dim.node.Records;
import dabc.dim.node.Token;
import dabc.gui.internal.board.Board;
import dabc.gui.internal.board.Journal;
import dabc.gui.internal.board.Topic;
import dabc.gui.internal.flow.Picture;
import dabc.gui.internal.panel.Experiment;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The control room without HTTP: a DIM client, and the thread that turns what it hears into the board's items. */
public final class Room implements AutoCloseable {
    private static final long TICK_MS = 100;

    /** The picture and the alarms are worked out at every second tick. */
    private static final int TICKS_PER_SURVEY = 2;

    /** A first value, a digest or a survey that takes longer than this is not just late. */
    public static final Duration PATIENCE = Duration.ofSeconds(5);

    public final Board board = new Board();
    public final Journal journal;
    public final History history = new History();
    public final Alarms alarms;
    public final Commander commander;
    public final Inspector inspector;
    public final Experiment experiment;

    private final String nameServer;
    private final long patienceMs;
    private final NodeClient nodes;

    /** One client's calls to a node take turns, and no Halt may wait behind an observer's questions. */
    private final NodeClient questions;

    private final Directory directory;
    private final Fleet fleet;
    private final Map<String, ParameterView> parameters = new HashMap<>();
    private final Set<String> absent = new HashSet<>();
    private final List<Runnable> duties = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread made = new Thread(task, "dabc-gui-model");
        made.setDaemon(true);
        return made;
    });
    private Directory.@Nullable Listing shown;
    private boolean formsChanged;
    private long ticks;
    private volatile long surveyedMs;
    private String lastFault = "";

    /** @param record gets the lines that say who sent which command, and the alarms */
    @SuppressWarnings("FutureReturnValueIgnored") // A tick reports its own failure.
    public Room(DimSettings settings, Token token, Consumer<String> record, Duration patience) throws IOException {
        patienceMs = patience.toMillis();
        InetSocketAddress first = settings.nameServers().get(0);
        nameServer = first.getHostString() + ":" + first.getPort();
        journal = new Journal(board, record);
        alarms = new Alarms(board, journal);
        DimSettings quiet = settings.withLog((level, text) -> {});
        DimClient client = DimClient.open(quiet);
        questions = new NodeClient(DimClient.open(quiet), token);
        nodes = new NodeClient(client, token);
        directory = new Directory(client, this::onNews);
        fleet = new Fleet(
                directory, journal, anchor -> new NodeWatch(anchor, directory, client, nodes, journal, patienceMs));
        commander = new Commander(client, nodes, token, directory, fleet, journal);
        inspector = new Inspector(questions, fleet);
        experiment = new PanelSight(nameServer, directory, fleet, commander);
        survey();
        thread.scheduleWithFixedDelay(this::tick, 0, TICK_MS, TimeUnit.MILLISECONDS);
        watchOver();
    }

    /** The event streams beat on even if the model's thread is stuck or an Error has ended its ticks. */
    private void watchOver() {
        if (nowMs() - surveyedMs > patienceMs) {
            board.put(
                    Topic.STATUS,
                    "",
                    Status.ofFault("What you see is old. The run does not depend on it.", nameServer));
        }
        if (!thread.isShutdown()) {
            CompletableFuture.delayedExecutor(1, TimeUnit.SECONDS, Runnable::run)
                    .execute(this::watchOver);
        }
    }

    static long nowMs() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
    }

    static Level levelOf(DimValue value) {
        int status = Quality.of(value.quality()).status();
        return status > 3 ? Level.ERROR : status == 3 ? Level.WARNING : Level.INFO;
    }

    static CommandView viewOf(Name command, Directory directory, boolean isOurs) {
        return CommandView.of(
                command,
                directory.feed(command.full() + "_").flatMap(Feed::text).orElse(""),
                isOurs);
    }

    /** Adds what is done on the model's thread five times a second. */
    public void addDuty(Runnable duty) {
        duties.add(duty);
    }

    /** Waits until the board shows what a command that has just been answered did, so that a script reads that. */
    public void catchUp() throws InterruptedException, ExecutionException {
        Runnable fullTick = () -> {
            ticks = 0;
            tick();
        };
        try {
            thread.schedule(fullTick, TICK_MS, TimeUnit.MILLISECONDS).get(patienceMs, TimeUnit.MILLISECONDS);
        } catch (TimeoutException toldByTheStatus) {
            // The command's own outcome stands.
        }
    }

    /** Asks the name server now. */
    public void refresh() {
        directory.refresh();
    }

    /** Takes a lost node off the page. */
    public void forget(String context, String who) {
        NodeWatch node = fleet.named(context);
        if (node.anchor.isLinked()) {
            throw new DabcException(context + " is still connected");
        }
        journal.note(Level.INFO, who + " forgets " + node.member.name());
        fleet.expectToLeave(node);
    }

    /** On DIM's loop. Our own nodes send their messages in full elsewhere. */
    private void onNews(Feed feed, DimValue value) {
        if ((Quality.of(value.quality()).visibility() & Quality.LOGGED) != 0 && !isOurs(feed.name)) {
            journal.add(levelOf(value), feed.name.node(), Records.decode(value).text());
        }
    }

    private boolean isOurs(Name name) {
        return fleet.owning(name).map(node -> node.isOurs).orElse(false);
    }

    private void tick() {
        try {
            directory.advance(nowMs());
            fleet.advance(nowMs());
            showPresence();
            directory.takeChanged().forEach(this::show);
            if (ticks++ % TICKS_PER_SURVEY == 0) {
                showListing();
                survey();
                duties.forEach(Runnable::run);
            }
        } catch (RuntimeException e) {
            // An exception would end the ticks, and the page would go on showing the past as the present.
            String fault = DabcException.describe(e);
            surveyedMs = nowMs();
            board.put(Topic.STATUS, "", Status.ofFault(fault, nameServer));
            if (!fault.equals(lastFault)) {
                journal.note(Level.ERROR, fault);
            }
            lastFault = fault;
        }
    }

    /** No feed of a node changes when it falls silent, or speaks again. */
    private void showPresence() {
        for (NodeWatch node : fleet.all()) {
            String server = node.anchor.name.server();
            if (node.isPresent() ? absent.remove(server) : absent.add(server)) {
                directory.below(server + "/").forEach(feed -> show(feed.name));
            }
        }
        absent.removeIf(server -> directory.below(server + "/").isEmpty());
    }

    private void show(Name name) {
        ParameterView view = directory
                .feed(name.full())
                .flatMap(feed -> ParameterView.of(feed, !absent.contains(name.server())))
                .orElse(null);
        parameters.compute(name.full(), (key, before) -> view);
        board.put(Topic.PARAMETERS, name.full(), view);
        formsChanged |= name.item().endsWith("_") || name.isMbsTaskList();
    }

    @SuppressWarnings("ReferenceEquality") // The directory keeps its listing while it is equal.
    private void showListing() {
        Directory.Listing listing = directory.listing();
        if (listing == shown && !formsChanged) {
            return;
        }
        shown = listing;
        formsChanged = false;
        String tasks = fleet.all().stream()
                .filter(NodeWatch::isMbs)
                .map(node -> node.anchor.text().orElse(""))
                .collect(Collectors.joining(" "));
        Map<String, CommandView> commands = new HashMap<>();
        for (Name name : listing.commands()) {
            String item = name.item();
            boolean isOfAbsentTask =
                    item.startsWith("Mbs") && !item.contains(".") && !tasks.contains(item.substring(3));
            if (!item.startsWith("_")
                    && !item.matches("SetParameter|ManagerCommand")
                    && (!isOfAbsentTask || item.equals("MbsCommand"))) {
                commands.put(name.full(), viewOf(name, directory, isOurs(name)));
            }
        }
        board.replace(Topic.COMMANDS, commands);
        board.replace(Topic.SERVERS, listing.servers().stream().collect(Collectors.toMap(name -> name, name -> name)));
    }

    private void survey() {
        List<NodeWatch> all = List.copyOf(fleet.all());
        Picture picture = Picture.of(all.stream().map(node -> node.flow).toList());
        Map<String, NodeView> views = new LinkedHashMap<>();
        all.forEach(node ->
                views.put(node.id(), node.view(requireNonNull(picture.nodes().get(node.id())))));
        board.replace(Topic.NODES, views);
        board.replace(Topic.FLOW, picture.nodes());
        alarms.update(directory.trouble(), all, picture, parameters.values());
        boolean isMeasured = all.stream().anyMatch(node -> node.state().equals("Running") && node.tellsRates());
        surveyedMs = nowMs();
        board.put(
                Topic.STATUS,
                "",
                Status.of(
                        List.copyOf(views.values()),
                        picture,
                        isMeasured,
                        alarms.present(),
                        nameServer,
                        directory.trouble()));

        Map<String, Double> rates = new LinkedHashMap<>();
        rates.put(History.EVENTS, picture.eventsPerSecond());
        rates.put(History.BYTES, picture.bytesPerSecond());
        parameters.values().stream()
                .filter(view -> view.meter() != null && view.linked())
                .forEach(view -> rates.put(view.name(), view.rate()));
        history.add(Instant.now().getEpochSecond(), rates);
    }

    @Override
    public void close() {
        thread.shutdownNow();
        nodes.close();
        questions.close();
    }
}
