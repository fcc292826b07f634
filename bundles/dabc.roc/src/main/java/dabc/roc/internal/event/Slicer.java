package dabc.roc.internal.event;

import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Histogram;
import dabc.core.InputPort;
import dabc.core.Parameter;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.event.Event;
import dabc.event.FragmentSource;
import dabc.event.build.BuilderInput;
import dabc.mbs.Mbs;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one board's messages at its syncs. A slice is a made-up epoch marker, the opening sync, and all messages up to
 * and with the closing sync. It is copied out of the input's buffers, so it may be longer than their queue.
 */
final class Slicer implements FragmentSource, Event {
    /** Eight of these still make an event that every reader takes. */
    static final int LONGEST_SLICE = 8_000_000;

    private static final int FIRST_CAPACITY = 1 << 16;
    private static final int HISTOGRAM_CHANNELS = Messages.CHIPS * Messages.CHANNELS;
    private static final long NO_MARKER = -1;

    /** Every message that came in is in exactly one of the last three, or in the slice that is still open. */
    static final class Account {
        final Counter in = new Counter("MessagesIn", Counter.Kind.TAKEN, "messages", "Messages from all boards");
        final Counter built = new Counter(
                "MessagesBuilt", Counter.Kind.USED, "messages", "Messages in events, each sync counted once");
        final Counter outside = new Counter(
                "MessagesOutside", Counter.Kind.LEFT_OUT, "messages", "Before a board's first sync, or after its last");
        final Counter dropped =
                new Counter("MessagesDropped", Counter.Kind.LOST, "messages", "In sync intervals of more than 8 MB");

        List<Counter> all() {
            return List.of(in, built, outside, dropped);
        }
    }

    final int board;
    final BuilderInput input;
    private final InputPort port;
    private final Account account;
    private final Rate hitRate;
    private final Histogram hits;
    private @Nullable Buffer buffer;
    private @Nullable Buffer segment;
    private int position;
    private ByteBuffer slice = ByteBuffer.allocateDirect(FIRST_CAPACITY);
    private int size;
    private int uncounted;
    private long marker = NO_MARKER;
    private int roc;
    private long openingSync;
    private long closingSync;
    private boolean closed;
    private boolean overflowed;

    Slicer(int board, InputPort port, Account account) {
        this.board = board;
        this.input = new BuilderInput(
                "board " + board,
                this,
                new Counter(port.name() + "Missing", "events", "Events that lacked this board"));
        this.port = port;
        this.account = account;
        this.hitRate = new Rate(port.name() + "HitRate", RateStyle.bar("hits/s", 1e6), 1, "This board's hits");
        this.hits = new Histogram(
                port.name() + "Hits",
                HISTOGRAM_CHANNELS,
                0,
                HISTOGRAM_CHANNELS,
                "128 x chip + channel",
                "This board's hits by channel");
    }

    List<Parameter> meters() {
        return List.of(hitRate, hits, input.missing());
    }

    /** Reads on until the slice is closed or the input is empty. */
    @Override
    public boolean hasFragment() {
        while (!closed) {
            Buffer current = segment;
            if (current != null) {
                scan(current);
            } else if (port.canReceive()) {
                buffer = port.receive();
                enter(buffer);
            } else {
                return false;
            }
        }
        return true;
    }

    @Override
    public Event fragment() {
        return this;
    }

    /** The closing sync tells the number of the next slice, and that is all that can be seen ahead. */
    @Override
    public int lookAhead(int wanted) {
        return 1;
    }

    @Override
    public long numberAhead(int places) {
        return closingNumber();
    }

    @Override
    public Horizon horizon() {
        return Horizon.END;
    }

    private void enter(@Nullable Buffer next) {
        segment = next;
        if (next == null) {
            release();
        } else if (next.data().remaining() % Messages.BYTES == 0) {
            position = next.data().position();
        } else {
            int bytes = next.data().remaining();
            release();
            throw new DabcException(port.name() + " got " + bytes + " bytes, which are not whole ROC messages");
        }
    }

    private void scan(Buffer current) {
        ByteBuffer data = current.data();
        int end = data.limit();
        int at = position;
        int hitCount = 0;
        boolean atSync = false;
        while (at < end && !atSync) {
            int first = data.get(at);
            int type = first >> 5 & 7;
            if (type == Messages.HIT) {
                hitCount++;
                hits.fill((first & 3) << 7 | (data.get(at + 3) & 0x7F));
            } else if (type == Messages.EPOCH) {
                marker = Messages.read(data, at);
            } else {
                atSync = type == Messages.SYNC && marker != NO_MARKER;
            }
            at += Messages.BYTES;
        }
        hitRate.add(hitCount);
        take(data, at - position, atSync);
        position = at;
        if (at == end) {
            enter(current.next());
        }
    }

    private void take(ByteBuffer data, int bytes, boolean endsWithSync) {
        int count = bytes / Messages.BYTES;
        account.in.add(count);
        if (size + bytes > LONGEST_SLICE) {
            account.dropped.add(uncounted);
            uncounted = 0;
            size = 0;
            overflowed = true;
        }
        if (endsWithSync) {
            closingSync = Messages.read(data, position + bytes - Messages.BYTES);
        }
        if (isOpen()) {
            reserve(size + bytes);
            slice.put(size, data, position, bytes);
            size += bytes;
            uncounted += count;
            closed = endsWithSync;
        } else {
            (overflowed ? account.dropped : account.outside).add(endsWithSync ? count - 1 : count);
            if (endsWithSync) {
                open();
                uncounted = 1;
            }
        }
    }

    private void reserve(int bytes) {
        if (bytes > slice.capacity()) {
            slice = ByteBuffer.allocateDirect(Math.min(LONGEST_SLICE, 2 * bytes))
                    .put(0, slice, 0, size);
        }
    }

    private void open() {
        openingSync = closingSync;
        roc = Messages.roc(marker);
        Messages.write(slice, 0, Messages.epoch(roc, Messages.epochNumber(marker)));
        Messages.write(slice, Messages.BYTES, openingSync);
        size = 2 * Messages.BYTES;
        uncounted = 0;
        closed = false;
        overflowed = false;
    }

    @Override
    public void consume() {
        account.built.add(uncounted);
        open();
    }

    private boolean isOpen() {
        return size > 0;
    }

    @Override
    public ByteBuffer data() {
        return slice;
    }

    @Override
    public int offset() {
        return 0;
    }

    @Override
    public int trigger() {
        return Mbs.TRIGGER_ORDINARY;
    }

    /** Whether no further slice can come. */
    @Override
    public boolean hasEnded() {
        return !closed && segment == null && port.hasEnded();
    }

    /** That of the opening sync. */
    @Override
    public long number() {
        return Messages.syncNumber(openingSync);
    }

    int closingNumber() {
        return Messages.syncNumber(closingSync);
    }

    /** As in the slice's first marker, whatever a garbled later one says. */
    int roc() {
        return roc;
    }

    @Override
    public int size() {
        return size;
    }

    /** Counts what follows the last sync. */
    void end() {
        account.outside.add(uncounted);
        uncounted = 0;
        size = 0;
    }

    void release() {
        segment = null;
        if (buffer != null) {
            buffer.release();
            buffer = null;
        }
    }
}
