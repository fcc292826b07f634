package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Client to server: a subscription, its end, or a command with its data. */
public record Request(String name, int id, int word, int periodSeconds, int hostFormat, ByteBuffer data) {
    public static final int ONCE = 0x001;
    public static final int TIMED = 0x002;
    public static final int MONITORED = 0x004;
    public static final int COMMAND = 0x008;
    public static final int DELETE = 0x010;
    public static final int MONITOR_ONLY = 0x020;
    public static final int UPDATE = 0x040;
    public static final int TIMED_ONLY = 0x080;
    public static final int MONITOR_FIRST = 0x100;
    public static final int STAMPED = 0x1000;

    static final int HEADER_BYTES = 152;

    public static Request of(String name, int id, int word, int periodSeconds) {
        return new Request(name, id, word, periodSeconds, Format.OUR_HOST, ByteBuffer.allocate(0));
    }

    public static Request command(String name, int id, ByteBuffer data) {
        return new Request(name, id, COMMAND, 0, Format.OUR_HOST, data);
    }

    public static Request decode(ByteBuffer body) throws ProtocolException {
        Frame.readSize(body, HEADER_BYTES, "request");
        String name = Text.get(body, Text.NAME_BYTES);
        return new Request(name, body.getInt(), body.getInt(), body.getInt(), body.getInt(), Frame.rest(body));
    }

    public int kind() {
        return word & 0xFFF;
    }

    public boolean isStamped() {
        return (word & STAMPED) != 0;
    }

    public boolean wantsCurrent() {
        return kind() != MONITOR_ONLY && kind() != UPDATE;
    }

    public boolean wantsChanges() {
        return kind() != TIMED_ONLY;
    }

    public boolean wantsPeriodic() {
        return periodSeconds > 0 && kind() != ONCE && kind() != MONITOR_ONLY && kind() != MONITOR_FIRST;
    }

    /** The frame in two parts, so that the data is not copied. */
    public ByteBuffer[] encode() {
        ByteBuffer frame = Frame.startSized(HEADER_BYTES, data.remaining());
        Text.put(frame, name, Text.NAME_BYTES);
        frame.putInt(id).putInt(word).putInt(periodSeconds).putInt(hostFormat);
        return new ByteBuffer[] {frame.rewind(), data.duplicate()};
    }
}
