package dabc.itests.formats;

import dabc.event.EventFormat;
import dabc.mbs.internal.format.MbsFormat;
import dabc.toy.ToyFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * A format under {@link FormatContractTest}. Its events are made here from the format's description, and not by its own
 * code.
 *
 * @param wordBytes the size of a payload word
 * @param startTrigger the trigger of an event that starts a source, or -1 if there is none; likewise {@code stopTrigger}
 */
record Specimen(EventFormat format, int wordBytes, int startTrigger, int stopTrigger, Maker maker) {
    /** A new format needs a line here, and a method like those below. */
    static final List<Specimen> ALL = List.of(
            new Specimen(new MbsFormat(), Integer.BYTES, 14, 15, Specimen::mbs),
            new Specimen(new ToyFormat(), Short.BYTES, 200, 201, Specimen::toy));

    interface Maker {
        /** An event with one part, such as a subevent, that holds up to 200 words. */
        ByteBuffer event(long number, int trigger, long[] words);
    }

    private static ByteBuffer mbs(long number, int trigger, long[] words) {
        ByteBuffer event = ByteBuffer.allocate(28 + 4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
        event.putInt(event.capacity() / 2 - 4)
                .putInt(0x1000A)
                .putInt(trigger << 16)
                .putInt((int) number);
        event.putInt(2 + 2 * words.length).putInt(0x1000A).putInt(5);
        for (long word : words) {
            event.putInt((int) word);
        }
        return event.flip();
    }

    private static ByteBuffer toy(long number, int trigger, long[] words) {
        ByteBuffer event = ByteBuffer.allocate(7 + (2 + 2 * words.length + 4) / 5 * 5);
        event.put((byte) 0xE7).put((byte) trigger).putShort((short) number);
        event.put((byte) 0).putShort((short) event.capacity());
        event.put((byte) 5).put((byte) words.length);
        for (long word : words) {
            event.putShort((short) word);
        }
        while (event.hasRemaining()) {
            event.put((byte) 0xAA);
        }
        return event.flip();
    }

    @Override
    public String toString() {
        return format.name();
    }
}
