package dabc.event.file;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.event.EventFormat;
import dabc.event.internal.file.Backlog;
import dabc.event.internal.file.DiskWatch;
import dabc.event.internal.file.EventFile;
import dabc.event.internal.file.FileWatch;
import dabc.event.internal.file.NumberedFiles;
import dabc.event.internal.file.RecordedFile;
import dabc.event.internal.file.Syncer;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The one writer of event files, on a thread of its own. It numbers the files, rolls over, syncs, keeps the disk's
 * reserve and the run's record. Buffers that could not be written are kept for the next DoStart.
 *
 * <p>{@code event::FileOutput} serves any format. A format extends this class only to have a name and keys of its own.
 */
public abstract class FileOutput extends Transport {
    public static final String NAME = "event::FileOutput";

    static final String SWITCH_FILE = "SwitchFile";
    static final String CURRENT_FILE = "CurrentFile";
    static final String FILES_OPENED = "FilesOpened";
    static final String WRITE_FAILED = "WriteFailed";

    private static final Duration TICK = Duration.ofSeconds(1);

    private final InputPort in = fromModule();
    private final Setting<String> name;
    private final Setting<Double> sizeLimit;
    private final Setting<Double> syncInterval;
    private final Counter eventsWritten = new Counter("EventsWritten", "events", "Events in the files");
    private final Counter eventsLost =
            new Counter("EventsLost", Counter.Kind.LOST, "events", "Events that could not be written in the end");
    private final Counter filesOpened = new Counter(FILES_OPENED, "files", "Files that were begun");
    private final Counter syncs = new Counter("Syncs", "", "How often an open file has been sent to the disk");
    private final Gauge<String> currentFile = new Gauge<>(CURRENT_FILE, "", "", "The file that is being written");
    private final Alarm writeAlarm = new Alarm(WRITE_FAILED, "The file cannot be written", (level, text) -> {});
    private final Alarm changeAlarm;
    private final DiskWatch disk;
    private final Timer tick = timer(this::onTick);
    private final Timer syncTimer = timer(this::sync);
    private final Syncer syncer = new Syncer(this::wakeUp);
    private Future<?> closing = CompletableFuture.completedFuture(null);
    private @Nullable EventFormat format;
    private @Nullable Backlog backlog;
    private @Nullable NumberedFiles names;
    private @Nullable RecordedFile file;
    private String fileName = "";
    private double limitMb;
    private boolean unsynced;

    /** The interval that the timer was set for; 0 if it is not set. */
    private double syncPlannedS;

    protected FileOutput(FileKeys keys) {
        name = setting(keys.name());
        sizeLimit = setting(keys.sizeLimit());
        syncInterval = setting(keys.syncInterval());
        List.of(eventsWritten, eventsLost, filesOpened, syncs, currentFile).forEach(this::publish);
        disk = new DiskWatch(
                setting(keys.diskAlarm()),
                setting(keys.diskReserve()),
                alarm("DiskLow", "The disk is filling up"),
                publish(new Gauge<>("DiskFree", 0L, "MB", "The room on the file's disk")));
        changeAlarm = alarm("FileDisturbed", "A file was deleted, moved or changed while it was open");
    }

    /** Called once, in configure(). */
    protected abstract EventFormat findFormat();

    @Override
    public final boolean blocks() {
        return true;
    }

    @Override
    public final void configure() {
        format = findFormat();
        declareFormat(format.name());
        backlog = new Backlog(format);
        names = new NumberedFiles(format.fileLayout());
        // Its reason is logged as the run error.
        publish(writeAlarm);
        command(
                Command.of(
                        SWITCH_FILE,
                        "Goes on under another name, with the buffers that could not be written",
                        name.key(),
                        sizeLimit.key()),
                this::switchFile);
        limitMb = sizeLimit.get();
    }

    private Values switchFile(Values arguments) {
        closeFile();
        RecordedFile fresh = nextFile(arguments.get(name.key()));
        changeAlarm.clear();
        limitMb = arguments.has(sizeLimit.key()) ? arguments.get(sizeLimit.key()) : limitMb;
        return Values.from(Map.of(CURRENT_FILE, fresh.data.path().toString()));
    }

    @Override
    public final void open() {
        nextFile(name.get());
        tick.every(TICK);
    }

    @Override
    public final void process() {
        // While the node drains, the events that are left matter more, and close() tells of the failure.
        if (syncer.hasFailed() && !isHalting()) {
            closeFile();
        }
        Backlog waiting = backlog();
        while (!waiting.isFull() && in.canReceive()) {
            accept(in.receive());
        }
        boolean wasFull = waiting.isFull();
        while (!waiting.isEmpty()) {
            writeBatch();
        }
        // What an earlier failure left may have kept this call from taking anything.
        if (wasFull) {
            wakeUp();
        }
    }

    private Backlog backlog() {
        return requireNonNull(backlog);
    }

    private void accept(Buffer buffer) {
        try {
            backlog().add(buffer);
        } catch (RuntimeException e) {
            eventsLost.add(buffer.events());
            buffer.release();
            throw e;
        }
    }

    private void writeBatch() {
        long limit = limitMb == 0 ? Long.MAX_VALUE : Math.round(limitMb * 1e6);
        if (file != null && file.data.eventBytes() > 0 && backlog().bytes(1) > limit - file.data.eventBytes()) {
            beginClosing();
        }
        RecordedFile target = file == null ? nextFile(fileName) : file;
        int buffers = backlog().fitting(limit - target.data.eventBytes());
        // The reserve is there for the data that is under way when the run stops.
        if (!disk.admits(backlog().bytes(buffers)) && !isHalting()) {
            throw failure("cannot write " + target.data.path() + ": " + disk.refusal());
        }
        try {
            target.write(backlog(), buffers);
        } catch (IOException e) {
            giveUp(target);
            throw failure("cannot write " + target.data.path() + ": " + DabcException.describe(e));
        }
        eventsWritten.add(backlog().release(buffers));
        writeAlarm.clear();
        unsynced = true;
        planSync();
    }

    private void giveUp(RecordedFile target) {
        boolean inPlace = target.watch.check().isEmpty();
        try {
            closeFile();
            // Go4 would refuse it, and a full disk would get another at each attempt.
            if (target.data.events() == 0 && inPlace) {
                Files.delete(target.data.path());
                requireNonNull(names).forgetLast();
                target.entry.removed();
            }
        } catch (DabcException | IOException e) {
            log().error(DabcException.describe(e));
        }
    }

    private void onTick() {
        if (file != null && file.watch.check().isPresent()) {
            beginClosing();
            // Events that a failure has left wait for DoStart or StartFile, and so must its alarm.
            if (backlog().isEmpty()) {
                tryNextFile();
            }
        }
        disk.refresh();
        planSync();
    }

    private void tryNextFile() {
        try {
            nextFile(fileName);
        } catch (DabcException e) {
            // The next write tries again, and stops the run with its events kept.
            log().warn(DabcException.describe(e));
        }
    }

    private void planSync() {
        double intervalS = syncInterval.get();
        if (unsynced && intervalS > 0 && intervalS != syncPlannedS) {
            syncPlannedS = intervalS;
            syncTimer.after(Duration.ofNanos(Math.max(1_000_000, (long) (intervalS * 1e9))));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The syncer keeps a failure for process().
    private void sync() {
        syncPlannedS = 0;
        RecordedFile open = file;
        if (open != null && unsynced && !syncer.isBusy()) {
            unsynced = false;
            syncer.submit("cannot sync " + open.data.path(), () -> {
                open.data.sync();
                syncs.increment();
            });
        }
        planSync();
    }

    private RecordedFile nextFile(String wanted) {
        try {
            EventFormat written = requireNonNull(format);
            EventFile made = requireNonNull(names).create(wanted);
            RecordedFile fresh = new RecordedFile(
                    made, written, path -> dataFile(path, written.fileLayout().name()));
            fileName = wanted;
            file = fresh;
            filesOpened.increment();
            currentFile.set(made.path().toString());
            writeAlarm.clear();
            log().info("Writing " + made.path());
            disk.follow(made.path());
            return fresh;
        } catch (IOException | DabcException e) {
            throw failure("cannot create a file for " + wanted + ": " + DabcException.describe(e));
        }
    }

    /** Leaves the file to the syncer. It waits only for the file before, so that a slow disk holds the run up. */
    private void beginClosing() {
        RecordedFile old = file;
        if (old == null) {
            return;
        }
        Syncer.await(closing);
        file = null;
        unsynced = false;
        currentFile.set("");
        EventFile data = old.data;
        Optional<FileWatch.Change> change = old.watch.check();
        change.ifPresent(found -> report(old, found));
        if (change.isPresent() && !change.get().dataSurvives()) {
            closing = syncer.submit("cannot close " + data.path(), data::abandon);
            return;
        }
        closing = syncer.submit("cannot close " + data.path(), () -> {
            data.close();
            old.entry.closed();
            log().info("Closed " + data.path() + ": " + data.events() + " events, " + data.eventBytes() + " bytes");
        });
    }

    private void report(RecordedFile old, FileWatch.Change change) {
        long events = old.data.events();
        String fate = change.dataSurvives() ? "are not where the run's record says" : "are lost";
        changeAlarm.raise(old.data.path() + " " + change.words()
                + (events == 0 ? "; it had no events" : "; its " + events + " events " + fate));
        if (events == 0) {
            old.entry.removed();
        } else if (!change.dataSurvives() || change.replaced()) {
            // One that was only moved is named by the check at the end of the run, unless it is back by then.
            old.entry.lost(change.words());
        }
    }

    private void closeFile() {
        beginClosing();
        Syncer.await(closing);
        String syncFailure = syncer.takeFailure();
        if (syncFailure != null) {
            throw failure(syncFailure);
        }
    }

    private DabcException failure(String reason) {
        writeAlarm.raise(reason);
        return name.problem(reason);
    }

    @Override
    public final void close() {
        long lost = backlog == null ? 0 : backlog.releaseAll();
        eventsLost.add(lost);
        String loss = lost + " events could not be written to " + fileName;
        try {
            closeFile();
        } catch (DabcException e) {
            throw lost == 0 ? e : new DabcException(loss + "; " + DabcException.describe(e), e);
        } finally {
            syncer.close();
        }
        if (lost > 0) {
            throw new DabcException(loss);
        }
    }
}
