package dabc.socket.internal.nettest;

import java.nio.ByteBuffer;

/** A payload that depends on who sent it and when, and of which every word differs. */
final class TestPattern {
    private static final long STEP = 0x9E3779B97F4A7C15L;

    private TestPattern() {}

    private static long first(int node, long number) {
        return (number << 16 | node) * 0xD1342543DE82EF95L;
    }

    static void fill(ByteBuffer data, int node, long number) {
        long word = first(node, number);
        int at = data.position();
        for (; at + Long.BYTES <= data.limit(); at += Long.BYTES, word += STEP) {
            data.putLong(at, word);
        }
        for (; at < data.limit(); at++, word >>>= Byte.SIZE) {
            data.put(at, (byte) word);
        }
    }

    static boolean matches(ByteBuffer data, int node, long number) {
        long word = first(node, number);
        long wrong = 0;
        int at = data.position();
        for (; at + Long.BYTES <= data.limit(); at += Long.BYTES, word += STEP) {
            wrong |= data.getLong(at) ^ word;
        }
        for (; at < data.limit(); at++, word >>>= Byte.SIZE) {
            wrong |= data.get(at) ^ (byte) word;
        }
        return wrong == 0;
    }
}
