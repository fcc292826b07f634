package dabc.mbs.internal.format;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Any LMD file, or a capture of what a server sent. The first two words tell which. */
public final class FileDecoder extends Decoder {
    private static final int GZIP_MAGIC = 0x8B1F;

    private final int blockBytes;
    private @Nullable Decoder flavour;

    /** @param blockBytes how long a block may be, where the format has no buffers of its own */
    public FileDecoder(int blockBytes) {
        this.blockBytes = blockBytes;
    }

    @Override
    Result decode(ByteBuffer in, boolean last) {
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

    private Decoder choose(ByteBuffer in) {
        int first = in.getInt(in.position());
        int type = in.getInt(in.position() + Layout.TYPE);
        if (Layout.isInEitherOrder(type, Layout.ELEMENT_FILE)) {
            return new ElementDecoder(type != Layout.ELEMENT_FILE, blockBytes);
        }
        if (Layout.isInEitherOrder(type, Layout.CLASSIC_FILE) || Layout.isInEitherOrder(type, Layout.CLASSIC_BUFFER)) {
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
    public Block block() {
        return flavour == null ? super.block() : flavour.block();
    }

    @Override
    public int needed() {
        return flavour == null ? super.needed() : flavour.needed();
    }

    @Override
    public long brokenEvents() {
        return flavour == null ? 0 : flavour.brokenEvents();
    }
}
