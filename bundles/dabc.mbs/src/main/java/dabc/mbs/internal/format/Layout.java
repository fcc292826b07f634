package dabc.mbs.internal.format;

import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Type words, and the 48-byte header of MBS buffers and LMD files. Lengths count 16-bit units.
 *
 * <pre>
 *  0  capacity        12  buffer number     32  1, which shows the byte order
 *  4  type            16  elements          40  used, the only count in large buffers
 *  8  used (16 bits), starts with a continuation (8), ends with a fragment (8)
 * </pre>
 */
public final class Layout {
    public static final int HEADER_BYTES = 48;
    public static final int HELLO_BYTES = 16;
    public static final int REQUEST_BYTES = 12;

    /** A length word counts what follows the first two words. */
    public static final int ELEMENT_HEADER_BYTES = 8;

    public static final int CAPACITY = 0;
    public static final int TYPE = 4;
    public static final int USED_AND_FLAGS = 8;
    public static final int NUMBER = 12;
    public static final int ELEMENTS = 16;
    public static final int ENTRY_SIZE = 20;
    public static final int SECONDS = 24;
    public static final int MARKER = 32;
    public static final int USED = 40;

    /** Up to this capacity the 16-bit count of used units is valid. */
    public static final int LARGEST_SMALL_CAPACITY = 16_360;

    public static final int CLASSIC_BUFFER = Mbs.TYPE_10_1;
    public static final int VARIABLE_BUFFER = 0x00010064;
    public static final int CLASSIC_FILE = 0x000107D0;
    public static final int ELEMENT_FILE = 0x00010065;
    public static final int INDEX = 0x00020065;
    public static final int TIME_STAMP = 0x0001000B;

    /** Events of one length but differing insides would otherwise be looked at again and again. */
    private static final int MOST_TWINS = 64;

    private Layout() {}

    /** A word of a little-endian ByteBuffer that may hold big-endian data. */
    static int word(ByteBuffer data, int at, boolean bigEndian) {
        return bigEndian ? Integer.reverseBytes(data.getInt(at)) : data.getInt(at);
    }

    /** The bytes that a length word stands for. */
    static long bytes(ByteBuffer data, int at, boolean bigEndian) {
        return 2 * Integer.toUnsignedLong(word(data, at, bigEndian));
    }

    static boolean isInEitherOrder(int word, int type) {
        return word == type || word == Integer.reverseBytes(type);
    }

    static void swapWords(ByteBuffer data, int from, int to) {
        for (int at = from; at + 4 <= to; at += 4) {
            data.putInt(at, Integer.reverseBytes(data.getInt(at)));
        }
    }

    static String typeName(int type) {
        return (type & 0xFFFF) + "/" + (type >>> 16);
    }

    /**
     * How many events like a sound one follow it before the end: of the same length and type, with subevents of the
     * same lengths. Most do, and checking them against a pattern is several times faster than walking each, because
     * no read has to wait for the one before it.
     */
    static int countTwins(ByteBuffer data, int model, int size, int end) {
        long header = data.getLong(model);
        int twins = 0;
        for (int at = model + size; twins < MOST_TWINS && at <= end - size && data.getLong(at) == header; at += size) {
            twins++;
        }
        for (int sub = model + Mbs.EVENT_HEADER_BYTES; twins > 0 && sub < model + size; ) {
            int length = data.getInt(sub);
            int same = 0;
            for (int at = sub + size; same < twins && data.getInt(at) == length; at += size) {
                same++;
            }
            twins = same;
            sub += ELEMENT_HEADER_BYTES + 2 * length;
        }
        return twins;
    }

    /** What is wrong with the event that fills these bytes, or null. */
    static @Nullable String faultOfEvent(ByteBuffer data, int at, int size) {
        if (size < Mbs.EVENT_HEADER_BYTES) {
            return "an event of " + size + " bytes is shorter than its header";
        }
        if (data.getInt(at + TYPE) != Mbs.TYPE_10_1) {
            return "an event has the type " + typeName(data.getInt(at + TYPE)) + " instead of 10/1";
        }
        int end = at + size;
        int sub = at + Mbs.EVENT_HEADER_BYTES;
        while (end - sub >= Mbs.SUBEVENT_HEADER_BYTES) {
            int length = data.getInt(sub);
            if (length < 2 || length > (end - sub - ELEMENT_HEADER_BYTES) >> 1) {
                break;
            }
            sub += ELEMENT_HEADER_BYTES + 2 * length;
        }
        return sub == end
                ? null
                : "the subevents of event " + Integer.toUnsignedString(data.getInt(at + 12))
                        + " do not add up to its length";
    }
}
