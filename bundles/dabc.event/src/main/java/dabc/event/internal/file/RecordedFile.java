package dabc.event.internal.file;

import dabc.core.DataFile;
import dabc.event.EventFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.zip.CRC32;

/** A file of a run, and what the run's record says of it. The writer's thread only. */
public final class RecordedFile {
    public final EventFile data;
    public final DataFile entry;
    public final FileWatch watch;

    private final EventRange range;
    private final CRC32 crc = new CRC32();

    public RecordedFile(EventFile data, EventFormat format, Function<Path, DataFile> record) {
        this.data = data;
        watch = new FileWatch(data);
        entry = record.apply(data.path());
        range = new EventRange(format.numberBits());
    }

    public void write(Backlog backlog, int buffers) throws IOException {
        backlog.write(buffers, data, range, crc);
        entry.update(
                range.events(), data.eventBytes(), range.first(), range.last(), range.gaps(), (int) crc.getValue());
    }
}
