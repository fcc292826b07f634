package dabc.mbs.internal.format;

import dabc.core.DabcException;
import dabc.event.file.EventBlock;
import dabc.event.file.EventDecoder;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Any LMD file, or a capture of what a server sent. The first two words tell which. */
public final class FileDecoder extends EventDecoder {
    private static final int GZIP_MAGIC = 0x8B1F;

    private final int blockBytes;
    private @Nullable EventDecoder flavour;

    /** @param blockBytes how long a block may be, where the format has no buffers of its own */
    public FileDecoder(int blockBytes) {
        this.blockBytes = blockBytes;
    }

    @Override
    protected Result decode(ByteBuffer in, boolean last) {
        if (flavour == null) {
            if (last && !in.hasRemaining()) {
                throw damaged(in, in.position(), "the file is empty");
            }
            if (in.remaining() < Layout.ELEMENT_HEADER_BYTES) {
                return need(in, Layout.ELEMENT_HEADER_BYTES, last, "the file header");
            }
            flavour = choose(in);
        }
        return flavour.next(in, last);
    }

    /** A capture has no mark but the 1 that its greeting begins with, so the other words must be plausible too. */
    static boolean recognizes(ByteBuffer beginning) {
        if (beginning.remaining() < Layout.ELEMENT_HEADER_BYTES) {
            return false;
        }
        int type = beginning.getInt(Layout.TYPE);
        return Layout.isInEitherOrder(type, Layout.ELEMENT_FILE) || isClassic(type) || isCapture(beginning);
    }

    private static boolean isClassic(int type) {
        return Layout.isInEitherOrder(type, Layout.CLASSIC_FILE) || Layout.isInEitherOrder(type, Layout.CLASSIC_BUFFER);
    }

    private static boolean isCapture(ByteBuffer beginning) {
        try {
            return beginning.remaining() >= Layout.HELLO_BYTES
                    && Hello.read(beginning, 0).bufferBytes() > 0;
        } catch (DabcException noGreeting) {
            return false;
        }
    }

    private EventDecoder choose(ByteBuffer in) {
        int first = in.getInt(in.position());
        int type = in.getInt(in.position() + Layout.TYPE);
        if (Layout.isInEitherOrder(type, Layout.ELEMENT_FILE)) {
            return new ElementDecoder(type != Layout.ELEMENT_FILE, blockBytes);
        }
        if (isClassic(type)) {
            return new ClassicFileDecoder();
        }
        if (Layout.isInEitherOrder(first, 1)) {
            return new ServerDecoder(false);
        }
        throw damaged(
                in,
                in.position(),
                (first & 0xFFFF) == GZIP_MAGIC
                        ? "the file is compressed; unpack it with gunzip"
                        : "this is not an LMD file");
    }

    @Override
    public EventBlock block() {
        return flavour == null ? super.block() : flavour.block();
    }

    @Override
    public int needed() {
        return flavour == null ? super.needed() : flavour.needed();
    }

    @Override
    public long offset() {
        return flavour == null ? 0 : flavour.offset();
    }

    @Override
    public boolean isCutShort() {
        return flavour == null ? super.isCutShort() : flavour.isCutShort();
    }

    @Override
    public long brokenEvents() {
        return flavour == null ? 0 : flavour.brokenEvents();
    }
}
