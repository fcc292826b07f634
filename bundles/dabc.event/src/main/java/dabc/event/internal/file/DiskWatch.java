package dabc.event.internal.file;

import dabc.core.Alarm;
import dabc.core.Gauge;
import dabc.core.Setting;
import java.io.File;
import java.nio.file.Path;
import java.util.Locale;

/** Follows the free space where a file is written. The writer's thread only. */
public final class DiskWatch {
    private static final double MB = 1e6;
    private static final long USUAL_ALARM_BYTES = 2_000_000_000L;
    private static final long USUAL_RESERVE_BYTES = 250_000_000L;

    /** Others write to the disk too, so only this part of the room is used without looking again. */
    private static final int SHARES = 16;

    private static final long LARGEST_CREDIT_BYTES = 32 << 20;

    /** So that the alarm does not flicker at its level. */
    private static final double CLEAR_ABOVE = 1.1;

    private final Setting<Double> alarmLevel;
    private final Setting<Double> reserve;
    private final Alarm low;
    private final Gauge<Long> shownFree;
    private File folder = new File("");
    private long totalBytes;
    private long freeBytes;
    private long creditBytes;

    public DiskWatch(Setting<Double> alarmLevel, Setting<Double> reserve, Alarm low, Gauge<Long> shownFree) {
        this.alarmLevel = alarmLevel;
        this.reserve = reserve;
        this.low = low;
        this.shownFree = shownFree;
    }

    public void follow(Path file) {
        folder = Disk.folderOf(file).toFile();
        refresh();
    }

    public void refresh() {
        totalBytes = folder.getTotalSpace();
        look(0);
        shownFree.set((long) (freeBytes / MB));
    }

    /** Whether so much may be written. */
    public boolean admits(long bytes) {
        creditBytes -= bytes;
        return creditBytes >= 0 || look(bytes);
    }

    private boolean look(long comingBytes) {
        freeBytes = folder.getUsableSpace();
        // Some file systems do not tell their size, and nor does a folder that was moved. A write will show.
        if (totalBytes == 0 || (freeBytes == 0 && folder.getTotalSpace() == 0)) {
            creditBytes = LARGEST_CREDIT_BYTES;
            return true;
        }
        long left = freeBytes - comingBytes;
        long level = Math.max(reserveBytes(), bytes(alarmLevel, Math.min(USUAL_ALARM_BYTES, totalBytes / 4)));
        if (left < level && level > 0 && !low.isRaised()) {
            low.raise("The disk of " + folder + " is filling up: it is down to " + megabytes(level));
        } else if (comingBytes == 0 && left >= CLEAR_ABOVE * level) {
            low.clear();
        }
        creditBytes = Math.min(LARGEST_CREDIT_BYTES, (left - reserveBytes()) / SHARES);
        return left >= reserveBytes() || reserveBytes() == 0;
    }

    private long reserveBytes() {
        return bytes(reserve, Math.min(USUAL_RESERVE_BYTES, totalBytes / 8));
    }

    private static long bytes(Setting<Double> setting, long usual) {
        return setting.get() < 0 ? usual : Math.round(setting.get() * MB);
    }

    private static String megabytes(long bytes) {
        return String.format(Locale.ROOT, "%.1f MB", bytes / MB);
    }

    /** Why it did not admit a write. */
    public String refusal() {
        return "the disk is full but for the " + reserve.key().name() + " of " + megabytes(reserveBytes())
                + "; make room and DoStart, name another disk with StartFile, or DoHalt";
    }
}
