package dabc.dim.internal.wire;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;

/** Converts between Java objects and packed little-endian data. */
public final class Fields {
    private static final List<Format.Item> OPAQUE = List.of(new Format.Item(Format.Type.BYTE, 0));

    private Fields() {}

    public static byte[] pack(Format format, Object[] fields) {
        Deque<Object> rest = new ArrayDeque<>();
        flatten(fields, rest);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Format.Item item : itemsOf(format)) {
            if (item.type() == Format.Type.BYTE && rest.peek() instanceof CharSequence) {
                out.writeBytes(packText(rest.remove().toString(), item));
                continue;
            }
            int elements = item.isOpen() ? rest.size() : item.count();
            if (elements > rest.size()) {
                throw new IllegalArgumentException("too few fields for format " + format.text());
            }
            for (int i = 0; i < elements; i++) {
                long bits = bitsOf(rest.remove(), item.type());
                for (int shift = 0; shift < Byte.SIZE * item.type().bytes; shift += Byte.SIZE) {
                    out.write((int) (bits >> shift));
                }
            }
        }
        if (!rest.isEmpty()) {
            throw new IllegalArgumentException("too many fields for format " + format.text());
        }
        return out.toByteArray();
    }

    public static List<Object> unpack(Format format, ByteBuffer data) {
        List<Object> fields = new ArrayList<>();
        for (Format.Item item : itemsOf(format)) {
            int elements = item.elementsIn(data.remaining());
            boolean isText = item.type() == Format.Type.BYTE
                    && item.count() != 1
                    && !format.items().isEmpty();
            if (isText && elements > 0) {
                fields.add(Text.read(data, data.position(), elements, StandardCharsets.UTF_8));
                data.position(data.position() + elements);
            } else {
                for (int i = 0; i < elements; i++) {
                    fields.add(next(data, item.type()));
                }
            }
            if (elements < item.count()) {
                break;
            }
        }
        return Collections.unmodifiableList(fields);
    }

    private static List<Format.Item> itemsOf(Format format) {
        return format.items().isEmpty() ? OPAQUE : format.items();
    }

    private static void flatten(Object field, Deque<Object> into) {
        if (field instanceof Collection<?> elements) {
            elements.forEach(element -> flatten(element, into));
        } else if (field.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(field); i++) {
                flatten(Array.get(field, i), into);
            }
        } else {
            into.add(field);
        }
    }

    private static byte[] packText(String text, Format.Item item) {
        if (item.isOpen()) {
            return (text + '\0').getBytes(StandardCharsets.UTF_8);
        }
        byte[] field = new byte[item.count()];
        // C programs rely on the NUL, except in a single character. The encoder cuts at whole characters.
        ByteBuffer room = ByteBuffer.wrap(field, 0, Math.max(1, field.length - 1));
        StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(text), room, true);
        return field;
    }

    private static long bitsOf(Object field, Format.Type type) {
        try {
            return switch (type) {
                case FLOAT -> Float.floatToRawIntBits((float) real(field));
                case DOUBLE -> Double.doubleToRawLongBits(real(field));
                default -> whole(field, Byte.SIZE * type.bytes);
            };
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    "'" + field + "' is not a number of type " + type.name().toLowerCase(Locale.ROOT), e);
        }
    }

    private static double real(Object field) {
        return field instanceof Number number ? number.doubleValue() : Double.parseDouble(field.toString());
    }

    // DIM does not tell signed from unsigned, so both ranges fit.
    private static long whole(Object field, int bits) {
        long value = field instanceof Integer number ? number : Long.parseLong(field.toString());
        if (bits < Long.SIZE && (value < -(1L << (bits - 1)) || value >= 1L << bits)) {
            throw new NumberFormatException("out of range");
        }
        return value;
    }

    private static Object next(ByteBuffer data, Format.Type type) {
        return switch (type) {
            case BYTE -> data.get();
            case SHORT -> data.getShort();
            case INT -> data.getInt();
            case LONG -> data.getLong();
            case FLOAT -> data.getFloat();
            case DOUBLE -> data.getDouble();
        };
    }
}
