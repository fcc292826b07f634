package dabc.toy;

import java.nio.ByteBuffer;

/** Reads and writes the headers and blocks that the package's comment draws, whatever the buffer's byte order. */
final class ToyBytes {
    static final int HEADER_BYTES = 7;
    static final int BLOCK_HEADER_BYTES = 2;
    static final int MAX_EVENT_BYTES = 1 << 20;
    static final int TRIGGER_START = 200;
    static final int TRIGGER_STOP = 201;

    private static final int MARKER = 0xE7;
    private static final int PADDING = 0xAA;
    private static final int BLOCK_ALIGNMENT = 5;

    private ToyBytes() {}

    static int get(ByteBuffer data, int at, int bytes) {
        int value = 0;
        for (int i = 0; i < bytes; i++) {
            value = value << Byte.SIZE | Byte.toUnsignedInt(data.get(at + i));
        }
        return value;
    }

    static void put(ByteBuffer data, int at, int bytes, long value) {
        for (int i = 0; i < bytes; i++) {
            data.put(at + i, (byte) (value >>> (Byte.SIZE * (bytes - 1 - i))));
        }
    }

    static int trigger(ByteBuffer data, int event) {
        return get(data, event + 1, 1);
    }

    static int number(ByteBuffer data, int event) {
        return get(data, event + 2, 2);
    }

    /** Gives -1 if the header at this index is not that of an event. */
    static int eventBytes(ByteBuffer data, int event) {
        int size = get(data, event + 4, 3);
        return get(data, event, 1) == MARKER && size >= HEADER_BYTES && size <= MAX_EVENT_BYTES ? size : -1;
    }

    /** Gives the index of the first block. */
    static int putHeader(ByteBuffer data, int event, int trigger, long number) {
        put(data, event, 1, MARKER);
        put(data, event + 1, 1, trigger);
        put(data, event + 2, 2, number);
        return event + HEADER_BYTES;
    }

    static void putSize(ByteBuffer data, int event, int bytes) {
        put(data, event + 4, 3, bytes);
    }

    static int blockBytes(int samples) {
        int unpadded = BLOCK_HEADER_BYTES + Short.BYTES * samples;
        return (unpadded + BLOCK_ALIGNMENT - 1) / BLOCK_ALIGNMENT * BLOCK_ALIGNMENT;
    }

    /** Writes a block whose samples count up, and gives the index after it. */
    static int putBlock(ByteBuffer data, int block, int source, int samples, long firstSample) {
        put(data, block, 1, source);
        put(data, block + 1, 1, samples);
        int at = block + BLOCK_HEADER_BYTES;
        for (int i = 0; i < samples; i++, at += Short.BYTES) {
            put(data, at, Short.BYTES, firstSample + i);
        }
        int end = block + blockBytes(samples);
        while (at < end) {
            put(data, at++, 1, PADDING);
        }
        return end;
    }
}
