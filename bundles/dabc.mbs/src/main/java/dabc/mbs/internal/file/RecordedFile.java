package dabc.mbs.internal.file;

import dabc.core.DataFile;
import java.io.IOException;
import java.util.zip.CRC32;

/** A file of a run, and what the run's record says of it. The writer's thread only. */
final class RecordedFile {
    final LmdFile lmd;
    final DataFile entry;

    private final EventRange range = new EventRange();
    private final CRC32 crc = new CRC32();

    RecordedFile(LmdFile lmd, DataFile entry) {
        this.lmd = lmd;
        this.entry = entry;
    }

    void write(Backlog backlog, int buffers) throws IOException {
        backlog.write(buffers, lmd, range, crc);
        entry.update(range.events, lmd.eventBytes(), range.first, range.last, range.gaps, (int) crc.getValue());
    }
}
