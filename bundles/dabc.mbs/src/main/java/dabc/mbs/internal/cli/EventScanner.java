package dabc.mbs.internal.cli;

import dabc.core.DabcException;
import dabc.core.UrlScheme;
import dabc.core.Values;
import dabc.mbs.EventView;
import dabc.mbs.Mbs;
import dabc.mbs.internal.file.FileNames;
import dabc.mbs.internal.format.Block;
import dabc.mbs.internal.format.Decoder;
import dabc.mbs.internal.format.FileDecoder;
import dabc.mbs.internal.format.ServerDecoder;
import dabc.mbs.internal.module.Urls;
import dabc.mbs.internal.net.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows the events of files and servers to a visitor, one after another, on the calling thread. */
public final class EventScanner {
    /** Says whether to go on. */
    public interface Visitor {
        boolean visit(EventView event);
    }

    private static final int WINDOW_BYTES = 1 << 20;
    private static final int CONNECT_TIMEOUT_MS = 5000;

    private final Visitor visitor;
    private final EventView event = new EventView();
    private ByteBuffer window = newWindow(WINDOW_BYTES);
    private long broken;
    private long bytesRead;
    private long endOfEvents;

    public EventScanner(Visitor visitor) {
        this.visitor = visitor;
    }

    private static ByteBuffer newWindow(int bytes) {
        return ByteBuffer.allocateDirect(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /**
     * Reads until the sources end, the visitor has enough, or the thread is interrupted.
     *
     * @param sources file names, which may have wildcards, and URLs of servers
     * @throws DabcException naming the source, after all whole events before the damage have been shown
     */
    public void scan(List<String> sources) {
        for (String source : sources) {
            if (!(source.matches("mbs[st]?://.*")
                    ? scanServer(source)
                    : scanFiles(source.replaceFirst("^lmd://", "")))) {
                return;
            }
        }
    }

    /** How many spanned events were left out because a piece was missing. */
    public long broken() {
        return broken;
    }

    private boolean scanFiles(String pattern) {
        for (Path file : FileNames.expand(pattern)) {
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
    boolean scanFile(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return scanFile(channel, file.toString());
        }
    }

    boolean scanFile(FileChannel channel, String name) throws IOException {
        try (Progress progress = new Progress(name, channel.size())) {
            return scan(channel, new FileDecoder(WINDOW_BYTES), progress);
        }
    }

    /** For a 101/1 file, the offset after the last event that was shown; 0 if there was none. */
    long endOfEvents() {
        return endOfEvents;
    }

    private boolean scanServer(String url) {
        try (SocketChannel channel = SocketChannel.open();
                Progress progress = new Progress(url, 0)) {
            Values server = Urls.socket(UrlScheme.Url.parse(url), true).arguments();
            String kind = server.get(Mbs.SERVER_KIND);
            InetSocketAddress address =
                    new InetSocketAddress(server.get(Mbs.SERVER_NAME), server.get(Sockets.portKey(kind)));
            if (address.isUnresolved()) {
                throw new DabcException("unknown host");
            }
            channel.socket().connect(address, CONNECT_TIMEOUT_MS);
            return scan(channel, new ServerDecoder(Sockets.isStream(kind)), progress);
        } catch (ClosedByInterruptException e) {
            return false;
        } catch (IOException | DabcException e) {
            throw new DabcException(url + ": " + DabcException.describe(e), e);
        }
    }

    private boolean scan(ReadableByteChannel channel, Decoder decoder, Progress progress) throws IOException {
        ByteBuffer request = Sockets.request("GETEVT");
        window.clear().flip();
        bytesRead = 0;
        endOfEvents = 0;
        boolean last = false;
        try {
            for (Decoder.Result result = decoder.next(window, false);
                    result != Decoder.Result.END;
                    result = decoder.next(window, last)) {
                if (result == Decoder.Result.BLOCK) {
                    endOfEvents = bytesRead - window.remaining();
                    if (!visitAll(decoder.block())) {
                        return false;
                    }
                } else {
                    boolean asks = decoder instanceof ServerDecoder server && server.takeRequest();
                    last = !fill(channel, decoder.needed(), asks ? request.rewind() : null, progress);
                }
            }
            return true;
        } finally {
            broken += decoder.brokenEvents();
        }
    }

    private boolean fill(ReadableByteChannel channel, int needed, @Nullable ByteBuffer request, Progress progress)
            throws IOException {
        if (needed > window.capacity()) {
            window = newWindow(2 * needed).put(window).flip();
        }
        boolean betweenBuffers = !window.hasRemaining();
        window.compact();
        try {
            if (request != null) {
                ((SocketChannel) channel).write(request);
            }
            int bytes = channel.read(window);
            bytesRead += Math.max(0, bytes);
            progress.add(Math.max(0, bytes));
            return bytes >= 0;
        } catch (IOException e) {
            // A stream server that closes while our request is under way resets the connection, and has sent all.
            if (request == null || !betweenBuffers || e instanceof ClosedByInterruptException) {
                throw e;
            }
            return false;
        } finally {
            window.flip();
        }
    }

    private boolean visitAll(Block block) {
        event.reset(block.data(), block.offset(), block.offset() + block.length());
        while (event.next()) {
            if (!visitor.visit(event)) {
                return false;
            }
        }
        return true;
    }
}
