package dabc.mbs.internal.file;

import dabc.core.Alarm;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.mbs.Mbs;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Writes LMD files, on a thread of its own. Buffers that could not be written are kept for the next DoStart. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName(Mbs.LMD_OUTPUT)
public final class LmdOutput extends Transport {
    public static final String SWITCH_FILE = "SwitchFile";
    public static final String FORMAT = "lmd";
    public static final Key<Double> SYNC_INTERVAL = Key.ofDouble(
                    "MbsFileSyncInterval",
                    5,
                    "What was written is sent to the disk after this time; 0 for only at close")
            .unit("s")
            .range(0, 86_400)
            .live();

    private static final Duration TICK = Duration.ofSeconds(1);

    private final InputPort in = fromModule();
    private final Setting<String> name = setting(Mbs.FILE_NAME);
    private final Setting<Double> sizeLimit = setting(Mbs.FILE_SIZE_LIMIT);
    private final Setting<Double> syncInterval = setting(SYNC_INTERVAL);
    private final Counter eventsWritten = counter("EventsWritten", "events", "Events in the files");
    private final Counter eventsLost = counter("EventsLost", "events", "Events that could not be written in the end");
    private final Counter filesOpened = counter("FilesOpened", "files", "Files that were begun");
    private final Counter syncs = counter("Syncs", "", "How often an open file has been sent to the disk");
    private final Gauge<String> currentFile =
            publish(new Gauge<>("CurrentFile", "", "", "The file that is being written"));
    private final Alarm writeAlarm = new Alarm("WriteFailed", "The file cannot be written", (level, text) -> {});
    private final DiskWatch disk = new DiskWatch(
            setting(DiskWatch.ALARM_LEVEL),
            setting(DiskWatch.RESERVE),
            alarm("DiskLow", "The disk is filling up"),
            publish(new Gauge<>("DiskFree", 0L, "MB", "The room on the file's disk")));
    private final Timer tick = timer(this::onTick);
    private final Timer syncTimer = timer(this::sync);
    private final Backlog backlog = new Backlog();
    private final Syncer syncer = new Syncer(this::wakeUp);
    private Future<?> closing = CompletableFuture.completedFuture(null);
    private @Nullable RecordedFile file;
    private String fileName = "";
    private double limitMb;
    private boolean unsynced;

    /** The interval that the timer was set for; 0 if it is not set. */
    private double syncPlannedS;

    @Override
    public boolean blocks() {
        return true;
    }

    @Override
    public void configure() {
        // Its reason is logged as the run error.
        publish(writeAlarm);
        command(
                Command.of(
                        SWITCH_FILE,
                        "Goes on under another name, with the buffers that could not be written",
                        Mbs.FILE_NAME,
                        Mbs.FILE_SIZE_LIMIT),
                this::switchFile);
        limitMb = sizeLimit.get();
    }

    private Values switchFile(Values arguments) {
        closeFile();
        RecordedFile fresh = nextFile(arguments.get(Mbs.FILE_NAME));
        limitMb = arguments.has(Mbs.FILE_SIZE_LIMIT) ? arguments.get(Mbs.FILE_SIZE_LIMIT) : limitMb;
        return Values.from(Map.of("CurrentFile", fresh.lmd.path().toString()));
    }

    @Override
    public void open() {
        nextFile(name.get());
        tick.every(TICK);
    }

    @Override
    public void process() {
        // While the node drains, the events that are left matter more, and close() tells of the failure.
        if (syncer.hasFailed() && !isHalting()) {
            closeFile();
        }
        while (!backlog.isFull() && in.canReceive()) {
            backlog.add(in.receive());
        }
        boolean wasFull = backlog.isFull();
        while (!backlog.isEmpty()) {
            writeBatch();
        }
        // What an earlier failure left may have kept this call from taking anything.
        if (wasFull) {
            wakeUp();
        }
    }

    private void writeBatch() {
        long limit = limitMb == 0 ? Long.MAX_VALUE : Math.round(limitMb * 1e6);
        if (file != null && file.lmd.eventBytes() > 0 && backlog.bytes(1) > limit - file.lmd.eventBytes()) {
            beginClosing();
        }
        RecordedFile target = file == null ? nextFile(fileName) : file;
        int buffers = backlog.fitting(limit - target.lmd.eventBytes());
        // The reserve is there for the data that is under way when the run stops.
        if (!disk.admits(backlog.bytes(buffers)) && !isHalting()) {
            throw failure("cannot write " + target.lmd.path() + ": " + disk.refusal());
        }
        try {
            target.write(backlog, buffers);
        } catch (IOException e) {
            giveUp(target);
            throw failure("cannot write " + target.lmd.path() + ": " + DabcException.describe(e));
        }
        eventsWritten.add(backlog.release(buffers));
        writeAlarm.clear();
        unsynced = true;
        planSync();
    }

    private void giveUp(RecordedFile target) {
        try {
            closeFile();
            // Go4 would refuse it, and a full disk would get another at each attempt.
            if (target.lmd.events() == 0) {
                target.lmd.delete();
                target.entry.removed();
            }
        } catch (DabcException | IOException e) {
            log().error(DabcException.describe(e));
        }
    }

    private void onTick() {
        disk.refresh();
        planSync();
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
            syncer.submit("cannot sync " + open.lmd.path(), () -> {
                open.lmd.sync();
                syncs.increment();
            });
        }
        planSync();
    }

    private RecordedFile nextFile(String wanted) {
        try {
            LmdFile made = LmdFile.create(wanted);
            RecordedFile fresh = new RecordedFile(made, dataFile(made.path(), FORMAT));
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
        LmdFile lmd = old.lmd;
        closing = syncer.submit("cannot close " + lmd.path(), () -> {
            lmd.close();
            old.entry.closed();
            log().info("Closed " + lmd.path() + ": " + lmd.events() + " events, " + lmd.eventBytes() + " bytes");
        });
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
    public void close() {
        long lost = backlog.releaseAll();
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
