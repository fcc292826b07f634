package dabc.core.internal.runs;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Parameter;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.internal.tree.Daemons;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The command {@code Runs}. It has a thread of its own, so it works in every state and holds nothing up. */
final class RunList {
    static final Key<String> VALUE = Key.ofText("Value", "", "JSON");

    private static final Key<Long> NUMBER = Key.ofLong("Number", 0, "A run whose whole record is wanted");

    static final Command COMMAND =
            Command.of("Runs", "Lists the runs that this node has recorded, the newest first, as JSON", NUMBER);

    private static final int MOST_RUNS = 200;
    private static final long PRESENT_PATIENCE_MS = 1000;

    private record Line(Path file, long number, String keeper, Instant started, Fields summary) {
        static Line of(Path file, RunRecord record) {
            return new Line(file, record.number(), record.keeper(), record.started(), record.summary(file));
        }
    }

    private final Node node;
    private final Scribe scribe;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Daemons.named("run-list"));
    private final Set<RunFolder> folders = ConcurrentHashMap.newKeySet();

    // The thread's own.
    private final Map<Path, Map.Entry<FileTime, Line>> ended = new HashMap<>();
    private boolean surveyed;

    RunList(Node node, Scribe scribe) {
        this.node = node;
        this.scribe = scribe;
    }

    void remember(RunFolder folder) {
        folders.add(folder);
    }

    CompletableFuture<Values> answer(Values question) {
        try {
            return CompletableFuture.supplyAsync(() -> Values.of(VALUE, text(question)), thread);
        } catch (RejectedExecutionException e) {
            throw new DabcException("the node has been closed", e);
        }
    }

    private String text(Values question) {
        try {
            boolean worker = Bookkeeper.isWorker(node);
            Optional<Map.Entry<Path, RunRecord>> present = worker ? Optional.empty() : present();
            if (!question.has(NUMBER)) {
                List<Line> lines = worker ? List.of() : lines(present, 1, Long.MAX_VALUE);
                return Json.compact(
                        lines.stream().map(line -> line.summary.asMap()).toList());
            }
            long number = question.get(NUMBER);
            Path file = (worker ? List.<Line>of() : lines(present, number, number))
                    .stream()
                            .findFirst()
                            .orElseThrow(() -> new DabcException(node.name() + " has no record of a run " + number))
                            .file;
            RunFolder folder = RunFolder.holding(file);
            boolean isPresent = present.isPresent() && present.get().getKey().equals(file);
            return (isPresent ? present.get().getValue() : folder.read(number)).toJson(folder.path());
        } catch (IOException | InterruptedException e) {
            throw new DabcException("the runs cannot be read: " + DabcException.describe(e), e);
        }
    }

    private Optional<Map.Entry<Path, RunRecord>> present() throws InterruptedException {
        try {
            return scribe.present().get(PRESENT_PATIENCE_MS, TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException busy) {
            return Optional.empty(); // What it wrote last will do.
        }
    }

    private List<Line> lines(Optional<Map.Entry<Path, RunRecord>> present, long lowest, long highest)
            throws InterruptedException {
        findFolders();
        Map<Path, Line> lines = new HashMap<>();
        for (RunFolder folder : folders) {
            linesIn(folder, lowest, highest).forEach(line -> lines.put(line.file, line));
        }
        present.ifPresent(run -> lines.put(run.getKey(), Line.of(run.getKey(), run.getValue())));
        return lines.values().stream()
                .filter(line -> line.number >= lowest && line.number <= highest)
                .sorted(Comparator.comparing(Line::started)
                        .thenComparing(Line::number)
                        .reversed())
                .limit(MOST_RUNS)
                .toList();
    }

    /** Earlier processes have left their records in the rundir, or where the setup's files are. */
    private void findFolders() throws InterruptedException {
        Collection<Parameter> parameters = surveyed
                ? node.root().walk().flatMap(item -> item.parameters().stream()).toList()
                : node.parameters().values();
        surveyed = true;
        List.of("", node.root().get(ControlSystem.DATA_DIRECTORY), node.root().get(Bookkeeper.RUN_DIRECTORY))
                .forEach(name -> consider(name, false));
        for (Parameter parameter : parameters) {
            if (parameter instanceof Setting<?> setting
                    && setting.key().isFile()
                    && !setting.get().equals("")) {
                consider(setting.get().toString(), true);
            }
        }
    }

    private void consider(String name, boolean isFile) {
        try {
            RunFolder folder = isFile ? RunFolder.holding(Path.of(name)) : new RunFolder(Path.of(name));
            if (Files.isDirectory(folder.path())) {
                remember(folder);
            }
        } catch (InvalidPathException e) {
            node.log().debug("No runs are looked for at " + name + ": " + e.getReason());
        }
    }

    private List<Line> linesIn(RunFolder folder, long lowest, long highest) {
        List<Line> lines = new ArrayList<>();
        try {
            for (long number :
                    folder.numbers().subSet(lowest, true, highest, true).descendingSet()) {
                line(folder, number)
                        .filter(line -> line.keeper.isEmpty() || line.keeper.equals(node.name()))
                        .ifPresent(lines::add);
                if (lines.size() == MOST_RUNS) {
                    break;
                }
            }
        } catch (IOException e) {
            node.log().debug("No runs are listed from " + folder.path() + ": " + DabcException.describe(e));
        }
        return lines;
    }

    private Optional<Line> line(RunFolder folder, long number) {
        Path file = folder.recordOf(number);
        try {
            if (!folder.isReadable(number)) {
                return Optional.empty();
            }
            FileTime written = Files.exists(file) ? Files.getLastModifiedTime(file) : FileTime.fromMillis(0);
            Map.Entry<FileTime, Line> known = ended.get(file);
            if (known != null && known.getKey().equals(written)) {
                return Optional.of(known.getValue());
            }
            RunRecord record = folder.read(number);
            Line line = Line.of(file, record);
            if (record.verdict() != Verdict.RUNNING) {
                ended.put(file, Map.entry(written, line));
            }
            return Optional.of(line);
        } catch (IOException | DabcException e) {
            node.log().debug(file + " is not listed: " + DabcException.describe(e));
            return Optional.empty();
        }
    }

    void close() {
        thread.shutdown();
    }
}
