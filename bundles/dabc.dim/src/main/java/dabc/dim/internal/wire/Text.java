package dabc.dim.internal.wire;

import dabc.dim.DimValue;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** NUL-terminated text. Names are bytes to DIM, so they are read as Latin-1, which keeps every byte. */
public final class Text {
    public static final int NAME_BYTES = Limits.NAME_CHARS + 1;
    public static final int NODE_BYTES = Limits.NODE_CHARS + 1;

    private Text() {}

    public static String read(ByteBuffer from, int offset, int width, Charset charset) {
        int length = 0;
        while (length < width && from.get(offset + length) != 0) {
            length++;
        }
        byte[] bytes = new byte[length];
        from.get(offset, bytes);
        return new String(bytes, charset);
    }

    /** Consumes a field of fixed width, whose last byte is the NUL's place. */
    public static String get(ByteBuffer from, int width) {
        String text = read(from, from.position(), width - 1, StandardCharsets.ISO_8859_1);
        from.position(from.position() + width);
        return text;
    }

    /** Fills a field of fixed width in a zeroed buffer, cutting the text to fit. */
    public static void put(ByteBuffer to, String text, int width) {
        byte[] bytes = text.getBytes(StandardCharsets.ISO_8859_1);
        to.put(to.position(), bytes, 0, Math.min(bytes.length, width - 1));
        to.position(to.position() + width);
    }

    /** A value of format {@code C} that consists of names. */
    public static DimValue toValue(String names) {
        return DimValue.ofBytes("C", StandardCharsets.ISO_8859_1.encode(names + '\0'));
    }

    public static String fromValue(DimValue names) {
        ByteBuffer data = names.data();
        return read(data, 0, data.remaining(), StandardCharsets.ISO_8859_1);
    }

    /** Whether the text can stand in a list, whose separators are the bar and the line feed. */
    public static boolean isListable(String text) {
        return text.chars().allMatch(c -> c >= ' ' && c <= 0xFF && c != '|');
    }

    public static String requireName(String name) {
        if (name.isEmpty() || name.length() > Limits.NAME_CHARS || !isListable(name)) {
            throw new IllegalArgumentException("'" + name + "' is not a DIM name: use 1 to " + Limits.NAME_CHARS
                    + " printable Latin-1 characters other than '|'");
        }
        return name;
    }
}
