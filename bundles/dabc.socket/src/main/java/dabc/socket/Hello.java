package dabc.socket;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * What the calling end of a connection says first. The answer is a text: empty to accept, else the reason.
 *
 * <pre>
 *  0  "DABC"
 *  4  version, from-node, to-node and buffer size: 32 bits each, big-endian
 * 20  the run's key, then the channel: each a 16-bit length and UTF-8
 * </pre>
 */
public record Hello(int from, int to, int bufferSize, String runKey, String channel) {
    public static final int VERSION = 1;

    private static final int MAGIC = 0x44414243;

    public void writeTo(OutputStream stream) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        for (int word : new int[] {MAGIC, VERSION, from, to, bufferSize}) {
            out.writeInt(word);
        }
        out.writeUTF(runKey);
        out.writeUTF(channel);
        bytes.writeTo(stream);
    }

    /** Reads no byte beyond the hello. Throws with the reason if it is none, or of another version. */
    public static Hello readFrom(InputStream stream) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        if (in.readInt() != MAGIC) {
            throw new IOException("it does not speak DABC's connection protocol");
        }
        int version = in.readInt();
        if (version != VERSION) {
            throw new IOException(
                    "it speaks version " + version + " of the connection protocol, and this node " + VERSION);
        }
        return new Hello(in.readInt(), in.readInt(), in.readInt(), in.readUTF(), in.readUTF());
    }

    /** Without the key. */
    @Override
    public String toString() {
        return channel + " from node " + from + " to node " + to;
    }
}
