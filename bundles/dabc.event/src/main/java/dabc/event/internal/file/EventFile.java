package dabc.event.internal.file;

import dabc.event.file.FileEncoder;
import dabc.event.file.FileLayout;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One file that is being written. One thread writes; one other may sync it meanwhile, and close it afterwards. */
public final class EventFile implements AutoCloseable {
    private final Path path;
    private final FileEncoder encoder;

    /** For the lock and the header. */
    private final FileChannel channel;

    /** A write at a position would fill with zeros what somebody has cut off, and so hide it. */
    private final FileChannel appender;

    private ByteBuffer[] pieces = {};
    private long size;
    private long eventBytes;
    private long events;
    private boolean writeFailed;
    private boolean nameSynced;

    /** The system reports a failed sync once, and the next may succeed without the data. */
    private @Nullable IOException syncFailure;

    private EventFile(Path path, FileEncoder encoder, FileChannel channel) throws IOException {
        this.path = path;
        this.encoder = encoder;
        this.channel = channel;
        Disk.claim(channel);
        size = Disk.write(channel, encoder.header(), 0);
        appender = FileChannel.open(path, StandardOpenOption.APPEND);
    }

    /** Makes this very file, which must not exist. */
    public static EventFile create(Path path, FileLayout layout) throws IOException {
        FileChannel channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        try {
            return new EventFile(path, layout.newEncoder(), channel);
        } catch (IOException | RuntimeException e) {
            channel.close();
            Files.deleteIfExists(path);
            throw e;
        }
    }

    public Path path() {
        return path;
    }

    public long eventBytes() {
        return eventBytes;
    }

    public long events() {
        return events;
    }

    /** Writes all of these events, or, as far as the file is concerned once it is closed, none. */
    public void write(List<ByteBuffer> batch, long bytes, long eventCount) throws IOException {
        List<ByteBuffer> encoded = encoder.encode(batch);
        int count = encoded.size();
        pieces = encoded.toArray(pieces);
        long total = 0;
        for (int i = 0; i < count; i++) {
            total += pieces[i].remaining();
        }
        writeFailed = true;
        for (long left = total; left > 0; ) {
            left -= appender.write(pieces, 0, count);
        }
        writeFailed = false;
        size += total;
        eventBytes += bytes;
        events += eventCount;
    }

    /** How many bytes somebody else has added to the file, or cut off if it is negative. */
    long foreignBytes() throws IOException {
        long difference = channel.size() - size;
        return writeFailed ? Math.min(0, difference) : difference;
    }

    /** Waits until the disk has all that was written, and the file's name. */
    public void sync() throws IOException {
        if (syncFailure != null) {
            throw syncFailure;
        }
        try {
            channel.force(false);
        } catch (IOException e) {
            syncFailure = e;
            throw e;
        }
        nameSynced = nameSynced || Disk.syncFolder(path);
    }

    /** Cuts off what a failed write left, completes the file, and waits for the disk. */
    @Override
    public void close() throws IOException {
        try (channel;
                appender) {
            channel.truncate(size);
            Disk.write(channel, encoder.trailer(events), size);
            Disk.write(channel, encoder.closedHeader(events), 0);
            sync();
        }
    }

    /** Closes it as it is. */
    public void abandon() throws IOException {
        try (channel) {
            appender.close();
        }
    }
}
