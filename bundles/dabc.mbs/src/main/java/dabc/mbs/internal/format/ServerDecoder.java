package dabc.mbs.internal.format;

import static java.util.Objects.requireNonNull;

import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** What an MBS server sends: a hello, then buffers of fixed or of variable size. */
public final class ServerDecoder extends BufferDecoder {
    private final boolean byRequest;
    private @Nullable Hello hello;
    private int buffersIntoStream;
    private boolean streamIsEmpty;
    private boolean requestDue;

    /** @param byRequest whether it is a stream server, which sends whole streams when it is asked */
    public ServerDecoder(boolean byRequest) {
        this.byRequest = byRequest;
    }

    public boolean isGreeted() {
        return hello != null;
    }

    /** Whether all that was asked for has come, so that the next request is to be sent. Asking resets it. */
    public boolean takeRequest() {
        boolean due = requestDue;
        requestDue = false;
        return due;
    }

    @Override
    void bufferDone() {
        if (++buffersIntoStream >= requireNonNull(hello).buffersPerStream()) {
            buffersIntoStream = 0;
            streamIsEmpty = false;
            requestDue = byRequest;
        }
    }

    @Override
    @Nullable
    Result findBuffer(ByteBuffer in, boolean last) {
        Hello server = hello;
        if (server == null) {
            return readHello(in, last);
        }
        if (last && !in.hasRemaining()) {
            return Result.END;
        }
        if (in.remaining() < Layout.HEADER_BYTES) {
            return need(in, Layout.HEADER_BYTES, last, "a buffer header");
        }
        int start = in.position();
        int marker = in.getInt(start + Layout.MARKER);
        boolean bigEndian = Layout.isInEitherOrder(marker, 1) ? marker != 1 : server.bigEndian();
        int type = Layout.word(in, start + Layout.TYPE, bigEndian);
        int elements = Layout.word(in, start + Layout.ELEMENTS, bigEndian);
        if (server.fixedSize() && (streamIsEmpty || (type != Layout.VARIABLE_BUFFER && elements <= 0))) {
            return streamIsEmpty || elements == 0 ? skipKeepAlive(in, last, server) : Result.END;
        }
        if (type != Layout.VARIABLE_BUFFER && type != Layout.CLASSIC_BUFFER) {
            throw damaged(in, start, "a buffer has the type " + Layout.typeName(type) + " instead of 10/1 or 100/1");
        }
        long size = server.fixedSize()
                ? server.bufferBytes()
                : Layout.HEADER_BYTES + Layout.bytes(in, start + Layout.USED, bigEndian);
        int limit = Math.min(server.bufferBytes(), Mbs.LARGEST_EVENT_BYTES + Layout.HEADER_BYTES);
        if (size > limit) {
            throw damaged(
                    in,
                    start,
                    "a buffer claims " + size + " bytes, but at most " + limit + " were announced or are allowed");
        }
        if (in.remaining() < size && !last) {
            return need(in, (int) size, false, "a buffer");
        }
        enter(in, (int) size, bigEndian);
        return null;
    }

    private @Nullable Result readHello(ByteBuffer in, boolean last) {
        if (in.remaining() < Layout.HELLO_BYTES) {
            return last && !in.hasRemaining() ? Result.END : need(in, Layout.HELLO_BYTES, last, "the greeting");
        }
        hello = Hello.read(in, in.position());
        consume(in, Layout.HELLO_BYTES);
        requestDue = byRequest;
        return null;
    }

    private @Nullable Result skipKeepAlive(ByteBuffer in, boolean last, Hello server) {
        if (in.remaining() < server.bufferBytes()) {
            return need(in, server.bufferBytes(), last, "a buffer");
        }
        // The other buffers of a stream that begins with an empty one hold whatever was in them before.
        streamIsEmpty |= byRequest && buffersIntoStream == 0;
        consume(in, server.bufferBytes());
        bufferDone();
        return null;
    }
}
