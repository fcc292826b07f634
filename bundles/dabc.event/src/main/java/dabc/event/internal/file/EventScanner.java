package dabc.event.internal.file;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.event.Event;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.EventServers;
import dabc.event.file.EventBlock;
import dabc.event.file.EventDecoder;
import dabc.event.file.FileLayout;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Shows the events of files and servers to a visitor, one after another, on the calling thread. */
public final class EventScanner {
    public interface Visitor {
        /** Before the events of each file or server. It may throw to refuse the format. */
        default void begin(EventFormat format) {}

        /** Says whether to go on. */
        boolean visit(Event event);
    }

    private static final int WINDOW_BYTES = 1 << 20;

    private final Formats formats;
    private final Visitor visitor;
    private ByteBuffer window = newWindow(WINDOW_BYTES);
    private @Nullable EventCursor cursor;
    private @Nullable EventDecoder decoder;
    private long broken;
    private long endOfEvents;

    public EventScanner(Formats formats, Visitor visitor) {
        this.formats = formats;
        this.visitor = visitor;
    }

    private static ByteBuffer newWindow(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static EventFormat formatOf(Formats formats, Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return formats.recognize(ByteBuffer.wrap(in.readNBytes(FileLayout.BEGINNING_BYTES)), file.toString());
        } catch (IOException | DabcException e) {
            throw new DabcException(file + ": " + DabcException.describe(e), e);
        }
    }

    /**
     * Reads until the sources end, the visitor has enough, or the thread is interrupted.
     *
     * @param sources file names, which may have wildcards, and URLs of servers
     * @throws DabcException naming the source, after all whole events before the damage have been shown
     */
    public void scan(List<String> sources) {
        for (String source : sources) {
            Optional<EventFormat> served = formats.all().stream()
                    .filter(format -> format.servers()
                            .filter(servers -> servers.accepts(source))
                            .isPresent())
                    .findFirst();
            if (!(served.isPresent() ? scanServer(served.get(), source) : scanFiles(formats.withoutScheme(source)))) {
                return;
            }
        }
    }

    /** How many spanned events were left out because a piece was missing. */
    public long broken() {
        return broken;
    }

    private boolean scanFiles(String pattern) {
        for (Path file : formats.expand(List.of(pattern))) {
            try {
                if (!scanFile(file)) {
                    return false;
                }
            } catch (ClosedByInterruptException e) {
                return false;
            } catch (IOException | DabcException e) {
                throw new DabcException(file + ": " + DabcException.describe(e), e);
            }
        }
        return true;
    }

    /** Says whether it came to the end. Damage is a {@link DabcException}, which does not name the file. */
    public boolean scanFile(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return scanFile(channel, file.toString());
        }
    }

    public boolean scanFile(FileChannel channel, String name) throws IOException {
        try (Progress progress = new Progress(name, channel.size())) {
            return scan(channel, new RecognizingDecoder(formats, name, WINDOW_BYTES, this::begin), progress);
        }
    }

    private void begin(EventFormat format) {
        visitor.begin(format);
        cursor = format.newCursor();
    }

    /** The decoder's offset after the last block of the last file; 0 if there was none. */
    long endOfEvents() {
        return endOfEvents;
    }

    /** That of the last file, as it stood at the end or at the damage. */
    public EventDecoder decoder() {
        return requireNonNull(decoder);
    }

    private boolean scanServer(EventFormat format, String url) {
        try (EventServers.Connection connection = format.servers().orElseThrow().connect(url);
                Progress progress = new Progress(url, 0)) {
            begin(format);
            return scan(connection, connection.decoder(), progress);
        } catch (ClosedByInterruptException e) {
            return false;
        } catch (IOException | DabcException e) {
            throw new DabcException(url + ": " + DabcException.describe(e), e);
        }
    }

    private boolean scan(ReadableByteChannel channel, EventDecoder from, Progress progress) throws IOException {
        decoder = from;
        window.clear().flip();
        endOfEvents = 0;
        boolean last = false;
        try {
            for (EventDecoder.Result result = from.next(window, false);
                    result != EventDecoder.Result.END;
                    result = from.next(window, last)) {
                if (result == EventDecoder.Result.BLOCK) {
                    endOfEvents = from.offset();
                    if (!visitAll(from.block())) {
                        return false;
                    }
                } else {
                    last = !fill(channel, from.needed(), progress);
                }
            }
            return true;
        } finally {
            broken += from.brokenEvents();
        }
    }

    private boolean fill(ReadableByteChannel channel, int needed, Progress progress) throws IOException {
        if (needed > window.capacity()) {
            window = newWindow((int) Math.min(Integer.MAX_VALUE, 2L * needed))
                    .put(window)
                    .flip();
        }
        // Otherwise a large event that comes in small pieces would be moved once for each.
        if (window.position() > 0) {
            window.compact();
        } else {
            window.position(window.limit()).limit(window.capacity());
        }
        try {
            int bytes = channel.read(window);
            progress.add(Math.max(0, bytes));
            return bytes >= 0;
        } finally {
            window.flip();
        }
    }

    private boolean visitAll(EventBlock block) {
        EventCursor event = requireNonNull(cursor).reset(block.data(), block.offset(), block.offset() + block.length());
        while (event.next()) {
            if (!visitor.visit(event)) {
                return false;
            }
        }
        return true;
    }
}
