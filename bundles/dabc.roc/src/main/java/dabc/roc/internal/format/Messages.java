package dabc.roc.internal.format;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A ROC message is six bytes, held here as one big-endian number of 48 bits.
 *
 * <pre>
 * all     47-45 type, 44-42 ROC
 * hit     41-40 chip, 36-23 time, 22-16 channel, 14-3 ADC, 2 pile-up, 1 overflow, 0 previous epoch
 * epoch   39-8 number, 7-0 missed hits
 * sync    41-40 channel, 39 its epoch's lowest bit, 38-26 time / 2, 25-2 number, 1-0 status
 * aux     41-35 channel, 34 its epoch's lowest bit, 33-21 time / 2, 20 falling edge, 19 pile-up
 * system  39-32 subtype, 31-0 data
 * </pre>
 */
public final class Messages {
    /** The format of ports that carry a board's messages, before they are put into MBS events. */
    public static final String FORMAT = "roc";

    public static final int BYTES = 6;
    public static final int ROCS = 8;
    public static final int CHIPS = 4;
    public static final int CHANNELS = 128;

    public static final int HIT = 1;
    public static final int EPOCH = 2;
    public static final int SYNC = 3;
    public static final int AUX = 4;
    public static final int SYSTEM = 7;

    public static final int START = 1;
    public static final int STOP = 2;
    public static final int PACKET_LOST = 5;

    public static final int EPOCH_BITS = 14;
    public static final int EPOCH_NS = 1 << EPOCH_BITS;
    public static final int SYNC_MASK = 0xFF_FFFF;

    private static final int TIME_BITS = 46;

    private Messages() {}

    /** Whatever the buffer's byte order. */
    public static long read(ByteBuffer data, int at) {
        int high = data.getInt(at);
        char low = data.getChar(at + 4);
        return data.order() == ByteOrder.BIG_ENDIAN
                ? Integer.toUnsignedLong(high) << 16 | low
                : Integer.toUnsignedLong(Integer.reverseBytes(high)) << 16 | Character.reverseBytes(low);
    }

    public static void write(ByteBuffer data, int at, long message) {
        int high = (int) (message >>> 16);
        if (data.order() == ByteOrder.BIG_ENDIAN) {
            data.putInt(at, high).putChar(at + 4, (char) message);
        } else {
            data.putInt(at, Integer.reverseBytes(high)).putChar(at + 4, Character.reverseBytes((char) message));
        }
    }

    public static int bits(long message, int highest, int lowest) {
        return (int) (message >>> lowest & (1L << (highest - lowest + 1)) - 1);
    }

    public static int type(long message) {
        return bits(message, 47, 45);
    }

    public static int roc(long message) {
        return bits(message, 44, 42);
    }

    public static int chip(long hit) {
        return bits(hit, 41, 40);
    }

    public static int hitChannel(long hit) {
        return bits(hit, 22, 16);
    }

    /** All 32 bits. */
    public static int epochNumber(long marker) {
        return bits(marker, 39, 8);
    }

    public static int syncNumber(long sync) {
        return bits(sync, 25, 2);
    }

    public static boolean isSystem(long message, int subtype) {
        return type(message) == SYSTEM && bits(message, 39, 32) == subtype;
    }

    /** 0 for a message without a time. */
    public static int timeInEpoch(long message) {
        return switch (type(message)) {
            case HIT -> bits(message, 36, 23);
            case SYNC -> 2 * bits(message, 38, 26);
            case AUX -> 2 * bits(message, 33, 21);
            default -> 0;
        };
    }

    /** Whether the message says that it belongs to the epoch before that of the last marker. */
    public static boolean isOfPreviousEpoch(long message, int epoch) {
        return switch (type(message)) {
            case HIT -> (message & 1) != 0;
            case SYNC -> bits(message, 39, 39) != (epoch & 1);
            case AUX -> bits(message, 34, 34) != (epoch & 1);
            default -> false;
        };
    }

    /** The full time in ns, which wraps at 2^46. */
    public static long time(long message, int epoch) {
        int own = isOfPreviousEpoch(message, epoch) ? epoch - 1 : epoch;
        return Integer.toUnsignedLong(own) << EPOCH_BITS | timeInEpoch(message);
    }

    /** How much later one full time is than another, across the wrap. */
    public static long since(long later, long earlier) {
        return (later - earlier) << (Long.SIZE - TIME_BITS) >> (Long.SIZE - TIME_BITS);
    }

    public static int epochOf(long time) {
        return (int) (time >> EPOCH_BITS);
    }

    public static long hit(int roc, int chip, int channel, int adc, long time, boolean previousEpoch) {
        long untimed = head(HIT, roc) | (long) chip << 40 | (long) channel << 16 | (long) adc << 3;
        return withTime(untimed, time) | (previousEpoch ? 1 : 0);
    }

    public static long epoch(int roc, int number) {
        return head(EPOCH, roc) | Integer.toUnsignedLong(number) << 8;
    }

    public static long sync(int roc, int number, long time) {
        return head(SYNC, roc) | (time >> 1 & 0x3FFF) << 26 | (long) (number & SYNC_MASK) << 2;
    }

    public static long aux(int roc, int channel, long time) {
        return withTime(head(AUX, roc) | (long) channel << 35, time);
    }

    public static long system(int roc, int subtype, int data) {
        return head(SYSTEM, roc) | (long) subtype << 32 | Integer.toUnsignedLong(data);
    }

    /** A hit or an aux message at another time, to follow the marker of that time's epoch. */
    public static long withTime(long message, long time) {
        return type(message) == HIT
                ? (message & ~(0x3FFFL << 23 | 1)) | (time & 0x3FFF) << 23
                : (message & ~(0x3FFFL << 21)) | (time >> 1 & 0x3FFF) << 21;
    }

    private static long head(int type, int roc) {
        return (long) type << 45 | (long) (roc & (ROCS - 1)) << 42;
    }
}
