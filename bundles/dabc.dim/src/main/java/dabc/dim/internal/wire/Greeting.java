package dabc.dim.internal.wire;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The open packet, with which whoever opened a connection names itself. */
public record Greeting(String node, String task) {
    public static final int OUR_PID = (int) ProcessHandle.current().pid();

    private static final int MAGIC = 0xC0DEC0DE;
    private static final int BYTES = 84;

    public static Greeting from(String node) {
        return new Greeting(node, Integer.toString(OUR_PID));
    }

    /** Null, with the body untouched, if this is another packet. */
    public static @Nullable Greeting decode(ByteBuffer body) {
        if (body.remaining() < BYTES || body.getInt(0) != MAGIC) {
            return null;
        }
        body.position(Integer.BYTES);
        return new Greeting(Text.get(body, Text.NODE_BYTES), Text.get(body, Text.NODE_BYTES));
    }

    public ByteBuffer encode() {
        ByteBuffer frame = Frame.start(BYTES, 0).putInt(MAGIC);
        Text.put(frame, node, Text.NODE_BYTES);
        Text.put(frame, task, Text.NODE_BYTES);
        return frame.rewind();
    }
}
