package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Server to name server. Without entries it is a heartbeat. */
public record Registration(ServerInfo server, List<Entry> entries) {
    public static final int MAX_ENTRIES = 100;
    /** The name with which a C server ends a long batch; it is no service. */
    public static final String END_OF_BATCH = "DUMMY_UPDATE_PACKET";

    private static final int SOURCE = 1;
    private static final int HEADER_BYTES = 108;
    private static final int ENTRY_BYTES = 268;

    /** Tells a registration from a lookup, which arrives on the same port. */
    public static boolean matches(ByteBuffer body) {
        return body.remaining() >= 2 * Integer.BYTES && body.getInt(Integer.BYTES) == SOURCE;
    }

    public static Registration decode(ByteBuffer body) throws ProtocolException {
        Frame.readSize(body, HEADER_BYTES, "registration");
        ServerInfo server = ServerInfo.read(body.position(2 * Integer.BYTES));
        server.requireReachable();
        int count = body.getInt();
        if (count < 0 || count > MAX_ENTRIES || count * ENTRY_BYTES > body.remaining()) {
            throw new ProtocolException("garbled registration: " + count + " entries in " + body.limit() + " bytes");
        }
        List<Entry> entries = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            entries.add(new Entry(Text.get(body, Text.NAME_BYTES), body.getInt(), Text.get(body, Text.NAME_BYTES)));
        }
        return new Registration(server, entries);
    }

    public ByteBuffer encode() {
        ByteBuffer frame =
                Frame.startSized(HEADER_BYTES + ENTRY_BYTES * entries.size(), 0).putInt(SOURCE);
        server.write(frame);
        frame.putInt(entries.size());
        for (Entry entry : entries) {
            Text.put(frame, entry.name(), Text.NAME_BYTES);
            frame.putInt(entry.word());
            Text.put(frame, entry.format(), Text.NAME_BYTES);
        }
        return frame.rewind();
    }
}
