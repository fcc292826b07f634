package dabc.event.internal.file;

import static java.util.Objects.requireNonNull;

import dabc.event.EventFormat;
import dabc.event.file.EventBlock;
import dabc.event.file.EventDecoder;
import dabc.event.file.FileLayout;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds a file's format from its first bytes, and then is that format's decoder. It works on pipes too. */
public final class RecognizingDecoder extends EventDecoder {
    private final Formats formats;
    private final String name;
    private final int blockBytes;
    private final Consumer<EventFormat> listener;
    private @Nullable EventDecoder chosen;

    /** @param listener told the format before the first block; it may throw to refuse the file */
    public RecognizingDecoder(Formats formats, String name, int blockBytes, Consumer<EventFormat> listener) {
        this.formats = formats;
        this.name = name;
        this.blockBytes = blockBytes;
        this.listener = listener;
    }

    @Override
    protected Result decode(ByteBuffer window, boolean last) {
        if (chosen == null) {
            if (formats.fixed().isEmpty() && window.remaining() < FileLayout.BEGINNING_BYTES && !last) {
                return need(window, FileLayout.BEGINNING_BYTES, false, "the file header");
            }
            EventFormat format = formats.recognize(window, name);
            listener.accept(format);
            chosen = format.fileLayout().newDecoder(blockBytes);
        }
        return chosen.next(window, last);
    }

    @Override
    public EventBlock block() {
        return requireNonNull(chosen).block();
    }

    @Override
    public int needed() {
        return chosen == null ? super.needed() : chosen.needed();
    }

    @Override
    public long offset() {
        return chosen == null ? 0 : chosen.offset();
    }

    @Override
    public boolean isCutShort() {
        return chosen != null && chosen.isCutShort();
    }

    @Override
    public long brokenEvents() {
        return chosen == null ? 0 : chosen.brokenEvents();
    }
}
