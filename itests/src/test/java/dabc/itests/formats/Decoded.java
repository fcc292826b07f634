package dabc.itests.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.core.DabcException;
import dabc.event.EventCursor;
import dabc.event.EventFormat;
import dabc.event.file.EventBlock;
import dabc.event.file.EventDecoder;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntSupplier;

/**
 * What a format's decoder makes of a file.
 *
 * @param events all of them, back to back
 * @param damage the decoder's message, or empty
 */
record Decoded(ByteBuffer events, String damage, boolean cutShort) {
    private static final int BLOCK_BYTES = 300;

    /** Also checks every block, and that the decoder asks for input only when it lacks some. */
    static Decoded of(EventFormat format, byte[] file, IntSupplier readBytes) {
        EventDecoder decoder = format.fileLayout().newDecoder(BLOCK_BYTES);
        ByteBuffer window =
                ByteBuffer.allocate(file.length).order(ByteOrder.LITTLE_ENDIAN).limit(0);
        ByteArrayOutputStream events = new ByteArrayOutputStream();
        int read = 0;
        boolean last = false;
        while (true) {
            EventDecoder.Result result;
            try {
                result = decoder.next(window, last);
            } catch (DabcException e) {
                return new Decoded(ByteBuffer.wrap(events.toByteArray()), e.getMessage(), decoder.isCutShort());
            }
            assertThat(decoder.offset()).isEqualTo(read - window.remaining());
            if (result == EventDecoder.Result.END) {
                return new Decoded(ByteBuffer.wrap(events.toByteArray()), "", false);
            } else if (result == EventDecoder.Result.BLOCK) {
                events.writeBytes(checked(format, decoder.block()));
            } else {
                assertThat(last).as("it asks for input after the last").isFalse();
                assertThat(decoder.needed()).isBetween(window.remaining() + 1, 2 * format.maxEventBytes());
                int bytes = Math.min(readBytes.getAsInt(), file.length - read);
                window.compact().put(file, read, bytes).flip();
                read += bytes;
                last = bytes == 0;
            }
        }
    }

    private static byte[] checked(EventFormat format, EventBlock block) {
        EventCursor cursor = format.newCursor().reset(block.data(), block.offset(), block.offset() + block.length());
        int count = 0;
        while (cursor.next()) {
            count++;
        }
        assertThat(block.events()).isPositive().isEqualTo(count);
        byte[] bytes = new byte[block.length()];
        block.data().get(block.offset(), bytes);
        return bytes;
    }
}
