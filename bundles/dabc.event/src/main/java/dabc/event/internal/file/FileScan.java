package dabc.event.internal.file;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.file.FileLayout;
import dabc.event.file.ScannedFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decodes one file for its layout to judge. The channel must stay open for that. */
final class FileScan implements ScannedFile, EventScanner.Visitor {
    private final FileChannel channel;
    private final long size;
    private final long maxEvents;
    private final Figures figures = new Figures();
    private final EventScanner scanner;
    private @Nullable FileLayout layout;
    private @Nullable String damage;
    private boolean reachedEnd;
    private int largestEventBytes;

    private FileScan(Formats formats, FileChannel channel, long maxEvents) throws IOException {
        this.channel = channel;
        this.maxEvents = maxEvents;
        size = channel.size();
        scanner = new EventScanner(formats, this);
    }

    /** Throws if the file cannot be read or is of no known format, but not at damage. */
    static FileScan of(Formats formats, FileChannel channel, String name, long maxEvents) throws IOException {
        FileScan scan = new FileScan(formats, channel, maxEvents);
        try {
            scan.reachedEnd = scan.scanner.scanFile(channel, name);
        } catch (DabcException e) {
            if (scan.layout == null) {
                throw e;
            }
            scan.damage = DabcException.describe(e);
        }
        return scan;
    }

    @Override
    public void begin(EventFormat format) {
        layout = format.fileLayout();
        figures.begin(format);
    }

    @Override
    public boolean visit(Event event) {
        largestEventBytes = Math.max(largestEventBytes, event.size());
        return figures.events() < maxEvents && figures.visit(event);
    }

    FileLayout layout() {
        return requireNonNull(layout);
    }

    Figures figures() {
        return figures;
    }

    boolean reachedEnd() {
        return reachedEnd;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public ByteBuffer bytes(long offset, int count) {
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.max(0, Math.min(count, size - offset)))
                .order(ByteOrder.LITTLE_ENDIAN);
        try {
            for (int read = 1; read > 0 && bytes.hasRemaining(); ) {
                read = channel.read(bytes, offset + bytes.position());
            }
        } catch (IOException e) {
            throw new DabcException(DabcException.describe(e), e);
        }
        return bytes.flip();
    }

    @Override
    public long events() {
        return figures.events();
    }

    @Override
    public long eventBytes() {
        return figures.contents().bytes();
    }

    @Override
    public int largestEventBytes() {
        return largestEventBytes;
    }

    @Override
    public long eventsEnd() {
        return scanner.endOfEvents();
    }

    @Override
    public long decodedEnd() {
        return scanner.decoder().offset();
    }

    @Override
    public Optional<String> damage() {
        return Optional.ofNullable(damage);
    }
}
