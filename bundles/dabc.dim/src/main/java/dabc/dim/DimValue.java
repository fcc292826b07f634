package dabc.dim;

import dabc.dim.internal.wire.Fields;
import dabc.dim.internal.wire.Format;
import dabc.dim.internal.wire.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Immutable data with its format string, quality word and time stamp. The bytes are packed and little-endian. */
public final class DimValue {
    private final String format;
    private final byte[] data;
    private final int quality;
    private final @Nullable Instant time;

    private DimValue(String format, byte[] data, int quality, @Nullable Instant time) {
        this.format = format;
        this.data = data;
        this.quality = quality;
        this.time = time;
    }

    /**
     * Packs fields, as in {@code of("L:1;C:16", 3, "Green")}. A {@code C} item takes one text, which is cut to fit. Any
     * other item takes one number, or its decimal text, per element. Arrays and collections stand for their elements.
     *
     * @throws IllegalArgumentException if the format is malformed or the fields do not match it
     */
    public static DimValue of(String format, Object... fields) {
        return new DimValue(format, Fields.pack(Format.parse(format), fields), 0, null);
    }

    /** A text in format {@code C}: UTF-8 and a closing NUL. */
    public static DimValue ofText(String text) {
        return of("C", text);
    }

    /** Copies the remaining bytes, which are already packed and little-endian. The empty format means opaque bytes. */
    public static DimValue ofBytes(String format, ByteBuffer data) {
        byte[] copy = new byte[data.remaining()];
        data.get(data.position(), copy);
        return new DimValue(Format.parse(format).text(), copy, 0, null);
    }

    public DimValue withQuality(int quality) {
        return new DimValue(format, data, quality, time);
    }

    /** Sets the stamp, which travels with millisecond precision. Without one, a server stamps the time of sending. */
    public DimValue withTime(Instant time) {
        return new DimValue(format, data, quality, time);
    }

    public String format() {
        return format;
    }

    /** A new read-only, little-endian view of the bytes. */
    public ByteBuffer data() {
        return ByteBuffer.wrap(data).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The bytes before the first NUL, read as UTF-8. */
    public String text() {
        return Text.read(data(), 0, data.length, StandardCharsets.UTF_8);
    }

    /**
     * Unpacks as far as the data goes: a String per {@code C} item, and a Short, Integer, Long, Float or Double per
     * element of the others. {@code C:1} and opaque data give a Byte per element.
     */
    public List<Object> fields() {
        return Fields.unpack(Format.parse(format), data());
    }

    public int quality() {
        return quality;
    }

    public Optional<Instant> time() {
        return Optional.ofNullable(time);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DimValue value
                && format.equals(value.format)
                && Arrays.equals(data, value.data)
                && quality == value.quality
                && Objects.equals(time, value.time);
    }

    @Override
    public int hashCode() {
        return Objects.hash(format, Arrays.hashCode(data), quality, time);
    }

    @Override
    public String toString() {
        return format + " " + fields();
    }
}
