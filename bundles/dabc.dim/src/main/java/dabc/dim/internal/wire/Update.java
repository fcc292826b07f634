package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Server to client: a value, stamped if it has a time, or the news that its service is gone. */
public record Update(int word, @Nullable Instant time, int quality, ByteBuffer data) {
    private static final int PLAIN_BYTES = 8;
    private static final int STAMPED_BYTES = 32;
    private static final int MARKER = 0xC0DEC0DE;
    private static final int MARKER_OFFSET = 20;
    private static final int OLD_MARKER = 0xC0DE;

    public static Update removal(int id) {
        return new Update(id | Integer.MIN_VALUE, null, 0, ByteBuffer.allocate(0));
    }

    /** Old servers answer plainly even where a stamp was asked for, so the markers decide. */
    public static Update decode(ByteBuffer body, boolean askedForStamp) throws ProtocolException {
        Frame.readSize(body, PLAIN_BYTES, "update");
        int word = body.getInt();
        boolean isStamped = askedForStamp
                && body.limit() >= STAMPED_BYTES
                && (body.getInt(MARKER_OFFSET) == MARKER || body.getInt(PLAIN_BYTES) >>> 16 == OLD_MARKER);
        if (!isStamped) {
            return new Update(word, null, 0, Frame.rest(body));
        }
        int millis = body.getInt() & 0xFFFF;
        Instant time =
                Instant.ofEpochSecond(Integer.toUnsignedLong(body.getInt())).plusMillis(millis);
        int quality = body.getInt();
        boolean hasQuality = body.getInt() == MARKER;
        return new Update(word, time, hasQuality ? quality : 0, Frame.rest(body.position(STAMPED_BYTES)));
    }

    public int id() {
        return word & Integer.MAX_VALUE;
    }

    public boolean isRemoval() {
        return word < 0;
    }

    /** The frame in two parts, so that all subscribers share the data. */
    public ByteBuffer[] encode() {
        ByteBuffer frame = Frame.startSized(time == null ? PLAIN_BYTES : STAMPED_BYTES, data.remaining())
                .putInt(word);
        if (time != null) {
            long millis = time.toEpochMilli();
            frame.putInt(Math.floorMod(millis, 1000))
                    .putInt((int) time.getEpochSecond())
                    .putInt(quality)
                    .putInt(MARKER);
        }
        return new ByteBuffer[] {frame.rewind(), data.duplicate()};
    }
}
