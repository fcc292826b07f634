package dabc.bnet.internal.protocol;

import dabc.core.DabcException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * What a sender tells the other senders of its source, in bytes that the protocol never looks into. Builders keep the
 * latest, and pass it on. Mutable.
 */
public final class Note {
    public static final int CONTENT_BYTES = 64;

    /** Its sender takes the others' notes from this builder. */
    static final int SUBSCRIBES = 1;

    /** Its sender waits for the others, and wants every new note at once. */
    static final int ASKS = 2;

    private final byte[] content = new byte[CONTENT_BYTES];
    int sender;
    int flags;

    /** Grows with each new content, also from one reader to its successor. 0 says that there is none. */
    long serial;

    /** The serial of the last change that the others must hear of even if they do not ask. */
    long importantSerial;

    /** For a restarted reader: the packet id that its predecessor had reached. */
    long reachedId;

    public long serial() {
        return serial;
    }

    public long reachedId() {
        return reachedId;
    }

    public ByteBuffer content() {
        return ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    boolean setContent(byte[] bytes) {
        boolean changed = !Arrays.equals(bytes, content);
        System.arraycopy(bytes, 0, content, 0, CONTENT_BYTES);
        return changed;
    }

    void copy(Note other) {
        sender = other.sender;
        flags = other.flags;
        serial = other.serial;
        importantSerial = other.importantSerial;
        reachedId = other.reachedId;
        setContent(other.content);
    }

    public void writeTo(ByteBuffer header, ByteBuffer data) {
        header.putLong(serial).putLong(importantSerial).putLong(reachedId);
        header.putShort((short) sender).put((byte) flags);
        data.put(content);
    }

    /** Throws {@link DabcException} if the bytes are no note from one of so many nodes. */
    public Note readFrom(ByteBuffer header, ByteBuffer data, int nodes) {
        try {
            serial = header.getLong();
            importantSerial = header.getLong();
            reachedId = header.getLong();
            sender = header.getShort();
            flags = header.get();
            data.get(content);
        } catch (BufferUnderflowException e) {
            sender = Plan.NOBODY;
        }
        if (sender < 0 || sender >= nodes) {
            throw new DabcException("a sender's note is garbled; do all nodes read the same setup?");
        }
        return this;
    }
}
