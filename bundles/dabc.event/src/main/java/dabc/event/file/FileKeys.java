package dabc.event.file;

import dabc.core.Key;
import dabc.core.UrlScheme;
import dabc.core.Values;
import java.util.HashMap;
import java.util.Map;

/** The settings of a {@link FileOutput} or {@link FileInput}. A format's own front may give them other names. */
public final class FileKeys {
    /** Those of {@code event::FileOutput} and {@code event::FileInput}. */
    public static final FileKeys STANDARD = of(
            "",
            Key.ofText(
                            "FileName",
                            "",
                            "The file; run is written as run_0000 with the format's suffix, and an input may have * and ?")
                    .file()
                    .required(),
            Key.ofDouble("MaxFileSize", 0, "A new file starts before this size is passed; 0 for no limit")
                    .unit("MB")
                    .atLeast(0));

    /** URLs and commands count in 2^20 bytes, and settings in 10^6. */
    static final double MB_PER_MIB = 1.048576;

    private static final Key<Double> MAX_SIZE = Key.ofDouble("maxsize", 0, "").atLeast(0);

    private final Key<String> name;
    private final Key<Double> sizeLimit;
    private final Key<Double> syncInterval;
    private final Key<Double> diskAlarm;
    private final Key<Double> diskReserve;

    private FileKeys(String prefix, Key<String> name, Key<Double> sizeLimit) {
        this.name = name;
        this.sizeLimit = sizeLimit;
        syncInterval = Key.ofDouble(
                        prefix + "FileSyncInterval",
                        5,
                        "What was written is sent to the disk after this time; 0 for only at close")
                .unit("s")
                .range(0, 86_400)
                .live();
        diskAlarm = level(
                prefix + "DiskAlarm", "Less free space raises DiskLow; -1 for 2000, or a quarter of a small disk");
        diskReserve = level(
                prefix + "DiskReserve",
                "The run stops when only this is free, for DoHalt to drain into; -1 for 250, or an eighth of a small disk");
    }

    /**
     * @param prefix for the names of the other keys, as in {@code MbsDiskAlarm}
     * @param sizeLimit in 10^6 bytes
     */
    public static FileKeys of(String prefix, Key<String> name, Key<Double> sizeLimit) {
        return new FileKeys(prefix, name, sizeLimit);
    }

    private static Key<Double> level(String name, String meaning) {
        return Key.ofDouble(name, -1, meaning).unit("MB").range(-1, 1e12).live();
    }

    public Key<String> name() {
        return name;
    }

    public Key<Double> sizeLimit() {
        return sizeLimit;
    }

    public Key<Double> syncInterval() {
        return syncInterval;
    }

    public Key<Double> diskAlarm() {
        return diskAlarm;
    }

    public Key<Double> diskReserve() {
        return diskReserve;
    }

    /**
     * The settings that a URL such as {@code lmd://run.lmd?maxsize=2000&sync=1} stands for. An output takes the options
     * {@code maxsize} (in 2^20 bytes), {@code sync}, {@code alarm} and {@code reserve}.
     *
     * @param moreOptions by their short names
     */
    public Values fromUrl(UrlScheme.Url url, boolean isInput, Map<String, Key<?>> moreOptions) {
        Map<String, Key<?>> known = new HashMap<>(moreOptions);
        if (!isInput) {
            known.putAll(Map.of("maxsize", MAX_SIZE, "sync", syncInterval, "alarm", diskAlarm, "reserve", diskReserve));
        }
        Values values = url.settings(known).with(name, url.address());
        return values.has(MAX_SIZE) ? values.with(sizeLimit, values.get(MAX_SIZE) * MB_PER_MIB) : values;
    }
}
