package dabc.gui.internal.mbssim;

import dabc.core.DabcException;
import dabc.core.Key;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Carries out MBS commands and procedures, as prompter and dispatchers do. On the simulator's thread. */
final class Dispatcher {
    static final Key<Double> RATE = Key.ofDouble("the rate", 1000, "").range(0, 1e7);

    /** For procedures that call one another, or themselves. */
    private static final int MOST_LINES = 10_000;

    private static final int DEEPEST = 8;
    private static final int LARGEST_PROCEDURE_BYTES = 1 << 20;
    private static final int WORDS_TYPED = 8;
    private static final String READOUT = "Read_Meb";
    private static final String TRANSPORT = "Transport";
    private static final String UTIL = "Util";

    /** By program. Others in a real startup procedure are passed over. */
    private static final Map<String, String> TASKS = Map.of(
            "m_util", UTIL,
            "m_read_meb", READOUT,
            "m_collector", "Collector",
            "m_transport", TRANSPORT,
            "m_stream_serv", "Stream_Serv",
            "m_event_serv", "Event_Serv",
            "m_daq_rate", "Daq_rate");

    /** What runs if the working directory has no such file. */
    private static final Map<String, List<String>> USUAL_PROCEDURES = Map.of(
            "startup.scom",
            List.of(
                    "*::start task m_util",
                    "*::load setup setup.usf",
                    "*::start task m_read_meb",
                    "*::start task m_collector",
                    "*::start task m_transport",
                    "*::start task m_stream_serv",
                    "*::start task m_daq_rate"),
            "shutdown.scom",
            List.of("*::stop task -all"));

    /**
     * @param task the one that must run on the node
     * @param arguments for its descriptor: name and type, as in {@code size:I}; a required one ends in {@code !}
     */
    record Verb(String keywords, String task, List<String> arguments, Work work) {
        List<String> words() {
            return List.of(keywords.split(" "));
        }
    }

    interface Work {
        void perform(Crate crate, Line arguments) throws InterruptedException;
    }

    private final Acquisition acquisition;
    private final BiConsumer<Crate, String> messages;
    private final BiConsumer<Crate, String> complaints;
    private final List<Verb> verbs;
    private Crate current;
    private int linesLeft;

    Dispatcher(
            Acquisition acquisition,
            BiConsumer<Crate, String> messages,
            BiConsumer<Crate, String> complaints,
            Runnable exit) {
        this.acquisition = acquisition;
        this.messages = messages;
        this.complaints = complaints;
        current = acquisition.crates().get(0);
        verbs = List.of(
                verb("start task", "Dispatch", this::startTask, "task:C!"),
                verb("stop task", "Dispatch", this::stopTask, "task:C", "all:B"),
                verb("show task", "Dispatch", (crate, line) -> messages.accept(crate, "Tasks: " + crate.taskList())),
                verb("exit", "Dispatch", (crate, line) -> exit.run()),
                verb("set dispatcher", "Dispatch", (crate, line) -> select(line), "node:C!"),
                verb("show acquisition", "Dispatch", this::show),
                verb("load setup", UTIL, (crate, line) -> crate.loadSetup(line.argument("file", 0)), "file:C!"),
                verb("start acquisition", UTIL, (crate, line) -> start(crate)),
                verb("stop acquisition", UTIL, (crate, line) -> stop(crate)),
                verb("set rate", UTIL, this::setRate, "events:F!"),
                verb("type event", TRANSPORT, this::type, "verbose:B"),
                verb("enable dabc", TRANSPORT, (crate, line) -> crate.setDabcMode(true)),
                verb("disable dabc", TRANSPORT, (crate, line) -> crate.setDabcMode(false)),
                verb("open file", TRANSPORT, this::openFile, "name:C!", "size:I"),
                verb("close file", TRANSPORT, this::closeFile));
    }

    private static Verb verb(String keywords, String task, Work work, String... arguments) {
        return new Verb(keywords, task, List.of(arguments), work);
    }

    List<Verb> verbs() {
        return verbs;
    }

    Crate current() {
        return current;
    }

    /** What goes wrong is a message, as in MBS. */
    void execute(String text) throws InterruptedException {
        linesLeft = MOST_LINES;
        execute(text, List.of(), 0);
        acquisition.resetIfUnused();
    }

    /** @param addressed the nodes that a calling procedure runs on; none for the current one */
    private void execute(String text, List<Crate> addressed, int depth) throws InterruptedException {
        try {
            Line line = Line.parse(text);
            List<Crate> crates = line.node().isEmpty() ? addressed : named(line.node());
            if (line.words().isEmpty()) {
                return;
            }
            if (line.words().get(0).startsWith("@")) {
                runProcedure(line.words().get(0).substring(1), crates, depth);
                return;
            }
            Verb verb = verbOf(line);
            for (Crate crate : crates.isEmpty() ? List.of(current) : crates) {
                perform(verb, crate, line.after(verb.words().size()));
            }
        } catch (DabcException e) {
            complaints.accept(current, DabcException.describe(e));
        }
    }

    private void perform(Verb verb, Crate crate, Line arguments) throws InterruptedException {
        try {
            if (!List.of(crate.taskList().split(" ")).contains(verb.task())) {
                throw new DabcException("the task " + verb.task() + " does not run; configure first");
            }
            verb.work().perform(crate, arguments);
        } catch (DabcException e) {
            complaints.accept(crate, verb.keywords() + ": " + DabcException.describe(e));
        }
    }

    private Verb verbOf(Line line) {
        List<Verb> fitting =
                verbs.stream().filter(verb -> line.fits(verb.words())).toList();
        if (fitting.size() != 1) {
            throw new DabcException("\"" + String.join(" ", line.words()) + "\" is "
                    + (fitting.isEmpty() ? "not simulated" : "ambiguous") + ", and passed over");
        }
        return fitting.get(0);
    }

    private List<Crate> named(String node) {
        List<Crate> found = acquisition.crates().stream()
                .filter(crate -> node.equals("*") || crate.name.equalsIgnoreCase(node))
                .toList();
        if (found.isEmpty()) {
            throw new DabcException("there is no node " + node);
        }
        return found;
    }

    private void select(Line line) {
        current = named(line.argument("node", 0)).get(0);
    }

    private void runProcedure(String name, List<Crate> crates, int depth) throws InterruptedException {
        if (depth >= DEEPEST) {
            linesLeft = 0;
            throw new DabcException("procedures call one another more than " + DEEPEST + " deep");
        }
        for (String text : procedure(plainName(name.contains(".") ? name : name + ".scom"))) {
            if (linesLeft-- == 0) {
                complaints.accept(current, "the rest of " + name + " is passed over");
            }
            if (linesLeft >= 0 && !text.strip().matches("(?s)(#|!|//).*")) {
                execute(text, crates, depth + 1);
            }
        }
    }

    private List<String> procedure(String name) {
        Path file = current.options.directory().resolve(name);
        List<String> usual = USUAL_PROCEDURES.get(name);
        if (usual != null && Files.notExists(file)) {
            return usual;
        }
        try {
            if (Files.size(file) > LARGEST_PROCEDURE_BYTES) {
                throw new IOException("it is larger than 1 MiB");
            }
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
                    .replace("\uFEFF", "")
                    .lines()
                    .toList();
        } catch (IOException e) {
            throw new DabcException("cannot read the procedure " + name + ": " + DabcException.describe(e), e);
        }
    }

    /** Names come over DIM, which anyone may speak. */
    private static String plainName(String name) {
        if (!name.matches("\\w[\\w.+-]*")) {
            throw new DabcException("\"" + name + "\" is not the name of a file in the working directory");
        }
        return name;
    }

    private static String taskOf(Line line) {
        String program = line.argument("task", 0).replaceFirst(".*/", "").toLowerCase(Locale.ROOT);
        String task = TASKS.get(program);
        if (task == null) {
            throw new DabcException("the task \"" + program + "\" is not simulated, and passed over");
        }
        return task;
    }

    private void startTask(Crate crate, Line line) {
        crate.tasks.add(taskOf(line));
    }

    private void stopTask(Crate crate, Line line) throws InterruptedException {
        List<String> ending = line.hasSwitch("all") ? List.copyOf(crate.tasks) : List.of(taskOf(line));
        if (ending.contains(READOUT) || ending.contains(TRANSPORT)) {
            stop(crate);
        }
        if (ending.contains(TRANSPORT) && crate.isFileOpen()) {
            closeFile(crate, line);
        }
        ending.forEach(crate.tasks::remove);
    }

    /** One trigger bus joins all nodes, so a start or stop on any of them holds for all. */
    private void start(Crate crate) throws InterruptedException {
        for (Crate other : acquisition.crates()) {
            if (!other.tasks.containsAll(List.of(READOUT, TRANSPORT))) {
                throw new DabcException(other.name + " lacks " + READOUT + " or " + TRANSPORT + "; configure first");
            }
        }
        if (!crate.isRunning()) {
            acquisition.start();
            messages.accept(crate, "Acquisition started");
        }
    }

    private void stop(Crate crate) throws InterruptedException {
        if (crate.isRunning()) {
            acquisition.stop();
            messages.accept(crate, "Acquisition stopped after " + crate.triggers(0) + " events");
        }
    }

    private void setRate(Crate crate, Line line) {
        if (line.argument("events", 0).isEmpty()) {
            throw new DabcException("give the events per second");
        }
        acquisition.setRate(RATE.parse(line.argument("events", 0)));
    }

    private void show(Crate crate, Line line) {
        Options.Place place = crate.place();
        Stream.of(
                        "Acquisition " + (crate.isRunning() ? "running: " : "stopped: ") + Services.performance(crate),
                        crate.runMode() + "; transport port " + place.transportPort() + ", stream port "
                                + place.streamPort() + "; " + (crate.isFileOpen() ? crate.fileName() : "no file"))
                .forEach(text -> messages.accept(crate, text));
    }

    private void type(Crate crate, Line line) {
        long number = crate.triggers(0);
        int bytes = crate.options.payloadBytes();
        if (number == 0) {
            throw new DabcException("there has been no event yet");
        }
        messages.accept(
                crate, "Event " + number + ", subevent with procid " + (crate.index + 1) + ", " + bytes + " bytes");
        if (line.hasSwitch("verbose")) {
            messages.accept(
                    crate,
                    IntStream.range(0, Math.min(WORDS_TYPED, bytes / Integer.BYTES))
                            .mapToObj(
                                    at -> String.format(Locale.ROOT, "%08x", Readout.word(number, crate.index + 1, at)))
                            .collect(Collectors.joining(" ")));
        }
    }

    private void openFile(Crate crate, Line line) throws InterruptedException {
        String name = plainName(line.argument("name", 0));
        double size = Key.ofDouble("size", 0, "").atLeast(0).parse(line.argument("size", 1));
        crate.openFile(name.endsWith(".lmd") ? name : name + ".lmd", size);
        messages.accept(crate, "Opened " + crate.fileName());
    }

    private void closeFile(Crate crate, Line line) throws InterruptedException {
        if (!crate.isFileOpen()) {
            throw new DabcException("no file is open");
        }
        String name = crate.fileName();
        crate.closeFile();
        messages.accept(crate, "Closed " + name);
    }
}
