package dabc.dim.internal.wire;

import dabc.dim.DimValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A parsed format string: {@code T:n;T:n;...;T}. */
public record Format(String text, List<Item> items) {
    /** The host format word of a little-endian machine with IEEE floats, which is how we send. */
    public static final int OUR_HOST = 0x21;

    private static final Format OPAQUE = new Format("", List.of());
    private static final Pattern ITEM = Pattern.compile("([BCDFILSVXbcdfilsvx])(?::([0-9]{1,9}))?");

    /** An element type. */
    public enum Type {
        BYTE(1),
        SHORT(2),
        INT(4),
        LONG(8),
        FLOAT(4),
        DOUBLE(8);

        final int bytes;

        Type(int bytes) {
            this.bytes = bytes;
        }

        static Type of(char letter) {
            return switch (Character.toUpperCase(letter)) {
                case 'S' -> SHORT;
                case 'I', 'L' -> INT;
                case 'X' -> LONG;
                case 'F' -> FLOAT;
                case 'D' -> DOUBLE;
                default -> BYTE;
            };
        }
    }

    /** A run of elements. Count 0 takes all that remains. */
    public record Item(Type type, int count) {
        boolean isOpen() {
            return count == 0;
        }

        int elementsIn(int availableBytes) {
            int whole = availableBytes / type.bytes;
            return isOpen() ? whole : Math.min(count, whole);
        }
    }

    public static Format parse(String text) {
        if (text.isEmpty()) {
            return OPAQUE;
        }
        if (text.length() > Limits.NAME_CHARS) {
            throw malformed(text, "it is longer than " + Limits.NAME_CHARS + " characters");
        }
        String[] parts = (text.endsWith(";") ? text.substring(0, text.length() - 1) : text).split(";", -1);
        if (parts.length > Limits.FORMAT_ITEMS) {
            throw malformed(text, "it has more than " + Limits.FORMAT_ITEMS + " items");
        }
        List<Item> items = new ArrayList<>();
        for (String part : parts) {
            Matcher match = ITEM.matcher(part);
            if (!match.matches()) {
                throw malformed(text, "'" + part + "' is not one of C S I L X F D with an optional :count");
            }
            Item item =
                    new Item(Type.of(part.charAt(0)), match.group(2) == null ? 0 : Integer.parseInt(match.group(2)));
            if (item.isOpen() && items.size() < parts.length - 1) {
                throw malformed(text, "only the last item may lack a count");
            }
            items.add(item);
        }
        return new Format(text, List.copyOf(items));
    }

    /** For a peer's format, where a mistake should not hide the data. */
    public static Format parseOrOpaque(String text) {
        try {
            return parse(text);
        } catch (IllegalArgumentException e) {
            return OPAQUE;
        }
    }

    /** Makes a value of received data, which is swapped in place if its sender is big-endian. */
    public DimValue toValue(ByteBuffer data, int hostFormat) {
        if ((hostFormat & 0xF) == 2) {
            swap(data);
        }
        return DimValue.ofBytes(text, data);
    }

    /** Drops the bytes beyond a fully counted format. */
    public ByteBuffer trim(ByteBuffer data) {
        long size = 0;
        for (Item item : items) {
            if (item.isOpen()) {
                return data;
            }
            size += (long) item.count * item.type.bytes;
        }
        return items.isEmpty() || size >= data.remaining() ? data : data.limit(data.position() + (int) size);
    }

    private void swap(ByteBuffer data) {
        int at = data.position();
        for (Item item : items) {
            int elements = item.elementsIn(data.limit() - at);
            for (int i = 0; i < elements; i++, at += item.type.bytes) {
                for (int low = at, high = at + item.type.bytes - 1; low < high; low++, high--) {
                    byte first = data.get(low);
                    data.put(low, data.get(high)).put(high, first);
                }
            }
            if (elements < item.count) {
                return;
            }
        }
    }

    private static IllegalArgumentException malformed(String text, String reason) {
        return new IllegalArgumentException("'" + text + "' is not a DIM format: " + reason);
    }
}
