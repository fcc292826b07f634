package dabc.dim.internal.wire;

import java.net.ProtocolException;
import java.nio.ByteBuffer;

/** Client to name server: asks for a name, or cancels such a question. */
public record Lookup(String name, int word) {
    private static final int SOURCE = 2;
    private static final int BYTES = 144;

    public static Lookup decode(ByteBuffer body) throws ProtocolException {
        Frame.readSize(body, BYTES, "lookup");
        if (body.getInt() != SOURCE) {
            throw new ProtocolException("neither a registration nor a lookup");
        }
        return new Lookup(Text.get(body, Text.NAME_BYTES), body.getInt());
    }

    public int id() {
        return word & Integer.MAX_VALUE;
    }

    public boolean isCancel() {
        return word < 0;
    }

    public boolean isCancelByName() {
        return word == -1;
    }

    public Lookup cancel() {
        return new Lookup(name, word | Integer.MIN_VALUE);
    }

    public ByteBuffer encode() {
        ByteBuffer frame = Frame.startSized(BYTES, 0).putInt(SOURCE);
        Text.put(frame, name, Text.NAME_BYTES);
        return frame.putInt(word).rewind();
    }
}
