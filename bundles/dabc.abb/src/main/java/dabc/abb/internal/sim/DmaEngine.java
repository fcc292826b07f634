package dabc.abb.internal.sim;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Walks a descriptor chain as the board does, and refuses any that the original library would not have written. */
final class DmaEngine {
    static final int WORDS = 8;
    static final int CONTROL = 7;

    private static final int FIRST = 0x0211_0000;
    private static final int SECOND = 0x0201_0000;
    private static final int FURTHER = 0x0001_0000;
    private static final int LAST = 0x0100_0000;
    private static final int INCREMENT = 0x8000;
    private static final int LONGEST_CHAIN = 1 << 16;

    private final Bus bus;
    private final int[] memory;

    DmaEngine(Bus bus, int[] memory) {
        this.bus = bus;
        this.memory = memory;
    }

    /** Throws with the reason for a refusal. What came before the wrong descriptor has been moved. */
    void run(int[] first, boolean reads) throws IOException {
        int[] descriptor = first;
        int increment = first[CONTROL] & INCREMENT;
        long boardAddress = address(first, 0);
        for (int index = 0; index < LONGEST_CHAIN; index++) {
            long next = address(descriptor, 4);
            int expected = next != 0 && index > 1
                    ? FURTHER
                    : (index == 0 ? FIRST : SECOND) | increment | (next == 0 ? LAST : 0);
            require(descriptor[CONTROL] == expected, index, "control word", descriptor[CONTROL]);
            require(index == 0 || address(descriptor, 0) == 0, index, "board address", address(descriptor, 0));
            boardAddress = move(descriptor, index, boardAddress, increment != 0, reads);
            if (next == 0) {
                return;
            }
            ByteBuffer fetched = next % 64 == 0 ? bus.at(next, WORDS * Integer.BYTES) : null;
            if (fetched == null) {
                throw refusal(index, "next address", next);
            }
            descriptor = new int[WORDS];
            fetched.asIntBuffer().get(descriptor);
        }
        throw new IOException("the chain has no end");
    }

    private long move(int[] descriptor, int index, long boardAddress, boolean increment, boolean reads)
            throws IOException {
        int bytes = descriptor[6];
        long hostAddress = address(descriptor, 2);
        require(bytes > 0 && bytes % 4 == 0, index, "length", bytes);
        ByteBuffer host = hostAddress % 4 == 0 ? bus.at(hostAddress, bytes) : null;
        if (host == null) {
            throw refusal(index, "host address", hostAddress);
        }
        long end = boardAddress + (increment ? bytes : 4);
        require(boardAddress >= 0 && boardAddress % 4 == 0 && end <= 4L * memory.length, index, "board address", end);
        int word = (int) (boardAddress / 4);
        if (increment && reads) {
            host.asIntBuffer().put(memory, word, bytes / 4);
        } else if (increment) {
            host.asIntBuffer().get(memory, word, bytes / 4);
        } else if (reads) {
            int[] same = new int[bytes / 4];
            Arrays.fill(same, memory[word]);
            host.asIntBuffer().put(same);
        } else {
            memory[word] = host.getInt(bytes - 4);
        }
        return increment ? end : boardAddress;
    }

    private static long address(int[] descriptor, int highWord) {
        return (long) descriptor[highWord] << 32 | Integer.toUnsignedLong(descriptor[highWord + 1]);
    }

    private static void require(boolean holds, int index, String field, long value) throws IOException {
        if (!holds) {
            throw refusal(index, field, value);
        }
    }

    private static IOException refusal(int index, String field, long value) {
        return new IOException(String.format("descriptor %d has a wrong %s, 0x%X", index, field, value));
    }
}
