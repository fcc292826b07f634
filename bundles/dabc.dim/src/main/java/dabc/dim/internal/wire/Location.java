package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Name server to client. Format and server mean something only if the name is known. */
public record Location(int id, String format, ServerInfo server) {
    private static final int BYTES = 236;
    private static final String REFUSED = "\u00ff";

    public static Location unknown(int id) {
        return nowhere(id, "");
    }

    public static Location refused(int id) {
        return nowhere(id, REFUSED);
    }

    private static Location nowhere(int id, String node) {
        return new Location(id, "", new ServerInfo(node, "", 0, 0, 0, 0));
    }

    public static Location decode(ByteBuffer body) throws ProtocolException {
        Frame.readSize(body, BYTES, "location");
        Location location = new Location(body.getInt(), Text.get(body, Text.NAME_BYTES), ServerInfo.read(body));
        if (location.isKnown()) {
            location.server.requireReachable();
        }
        return location;
    }

    public boolean isRefused() {
        return server.node().startsWith(REFUSED);
    }

    public boolean isKnown() {
        return !server.node().isEmpty() && !isRefused();
    }

    public ByteBuffer encode() {
        ByteBuffer frame = Frame.startSized(BYTES, 0).putInt(id);
        Text.put(frame, format, Text.NAME_BYTES);
        server.write(frame);
        return frame.rewind();
    }
}
