package dabc.mbs.internal.module;

import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.Log;
import dabc.core.Pool;
import dabc.core.Setting;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.SplittableRandom;

/** Makes up events, for the generator module and for the generator URL. */
final class EventSynthesizer {
    /** How a part lets its helper declare settings. */
    interface Declarer {
        <T> Setting<T> setting(Key<T> key);
    }

    static final Key<Integer> NUM_SUBEVENTS =
            Key.ofInt("NumSubevents", 2, "Subevents in each event").range(0, 65_535);
    static final Key<Integer> FIRST_PROC_ID = Key.ofInt(
                    "FirstProcId", 0, "The procid of the first subevent; the others count up")
            .range(0, 65_535);
    static final Key<Integer> SUBEVENT_SIZE = Key.ofInt(
                    "SubeventSize", 32, "The payload of each subevent, rounded down to whole words")
            .unit("bytes")
            .range(0, Mbs.LARGEST_EVENT_BYTES);
    static final Key<Boolean> GO4_RANDOM = Key.ofBoolean(
            "Go4Random", true, "Gaussian values; else only event number and procid, in the first two words");
    static final Key<Long> FIRST_NUMBER =
            Key.ofLong("FirstEventNumber", 0, "The number of the first event").range(0, 0xFFFF_FFFFL);
    static final Key<Long> NUM_EVENTS = Key.ofLong("NumEvents", 0, "The data ends after so many events; 0 for never")
            .atLeast(0);
    static final Key<Double> PACE = Key.ofDouble(
                    "EventsPerSecond", 0, "The rate to keep to; 0 for as fast as the output takes them")
            .unit("Ev/s")
            .atLeast(0)
            .live();

    /** How often a paced generator makes the events that have fallen due. */
    static final Duration TICK = Duration.ofMillis(10);

    /** Up to this size, copying an event costs less than writing its headers. */
    private static final int LARGEST_COPIED_BYTES = 512;

    private static final int NUMBER_OFFSET = 12;

    private final Setting<Integer> subevents;
    private final Setting<Integer> firstProcId;
    private final Setting<Integer> subeventSize;
    private final Setting<Boolean> gaussian;
    private final Setting<Long> firstNumber;
    private final Setting<Long> total;
    private final Setting<Double> pace;
    private final boolean subcrateFollowsProcId;
    private final SplittableRandom random = new SplittableRandom();
    private long made;
    private double due;
    private long dueAtNs;

    /** @param subcrateFollowsProcId today's DABC gives each subevent the subcrate procid + 1, and 2009 gives it 0 */
    EventSynthesizer(Declarer part, boolean subcrateFollowsProcId) {
        this.subcrateFollowsProcId = subcrateFollowsProcId;
        subevents = part.setting(NUM_SUBEVENTS);
        firstProcId = part.setting(FIRST_PROC_ID);
        subeventSize = part.setting(SUBEVENT_SIZE);
        gaussian = part.setting(GO4_RANDOM);
        firstNumber = part.setting(FIRST_NUMBER);
        total = part.setting(NUM_EVENTS);
        pace = part.setting(PACE);
    }

    void check(Pool pool, Log log) {
        long eventBytes = Mbs.EVENT_HEADER_BYTES
                + (long) subevents.get() * (Mbs.SUBEVENT_HEADER_BYTES + subeventSize.get() / 4 * 4);
        if (eventBytes > Mbs.LARGEST_EVENT_BYTES) {
            throw subeventSize.problem("NumSubevents times SubeventSize is over the limit of 64 MiB for an event");
        }
        if (eventBytes > pool.bufferSize()) {
            log.warn(
                    DabcException.describe(
                            subeventSize.problem(
                                    "an event has " + eventBytes + " bytes, but BufferSize is only " + pool.bufferSize()
                                            + "; each then needs a buffer of its own, which a fixed pool or an Old server cannot give")));
        }
    }

    void start() {
        dueAtNs = System.nanoTime();
    }

    long made() {
        return made;
    }

    void continueAfter(long events) {
        made = events;
    }

    /** Makes as many events as there is room and time for. Says whether more are to come. */
    boolean fill(EventWriter writer) {
        double rate = pace.get();
        long nowNs = System.nanoTime();
        // After a hold-up, at most a second's worth is made up for.
        due = Math.min(due + (nowNs - dueAtNs) * 1e-9 * rate, rate + 1);
        dueAtNs = nowNs;
        long end = total.get() == 0 ? Long.MAX_VALUE : total.get();
        long before = made;
        write(writer, rate == 0 ? end : Math.min(end, made + (long) due));
        if (rate > 0) {
            due -= made - before;
            writer.flush();
        }
        return made < end;
    }

    private void write(EventWriter writer, long end) {
        int count = subevents.get();
        boolean noisy = gaussian.get();
        int payloadBytes = subeventSize.get() & (noisy ? ~3 : ~1);
        int procId = firstProcId.get();
        long first = firstNumber.get();
        while (made < end
                && writer.beginEvent(
                        first + made, Mbs.TRIGGER_ORDINARY, count * (Mbs.SUBEVENT_HEADER_BYTES + payloadBytes))) {
            for (int i = 0; i < count; i++) {
                int id = (procId + i) & 0xFFFF;
                int at = writer.addSubevent(subcrateFollowsProcId ? id | ((id + 1) & 0xFF) << 16 : id, payloadBytes);
                if (noisy) {
                    putGaussians(writer.data(), at, payloadBytes / 4);
                } else {
                    putMarks(writer.data(), at, payloadBytes / 4, (int) (first + made), id);
                }
            }
            int start = writer.freeOffset();
            writer.endEvent();
            made++;
            if (!noisy && writer.freeOffset() - start <= LARGEST_COPIED_BYTES) {
                made += repeat(writer, start, (int) (first + made), end - made, payloadBytes);
            }
        }
    }

    /** Fills the buffer with copies of its last event, numbered from here on. Says how many. */
    private static int repeat(EventWriter writer, int start, int number, long most, int payloadBytes) {
        ByteBuffer data = writer.data();
        int from = writer.freeOffset();
        int size = from - start;
        int copies = (int) Math.min(most, (data.limit() - from) / size);
        int end = from + copies * size;
        for (int at = from; at < end; at += at - start) {
            data.put(at, data, start, Math.min(at - start, end - at));
        }
        putNumbers(data, from + NUMBER_OFFSET, size, copies, number);
        int subeventBytes = Mbs.SUBEVENT_HEADER_BYTES + payloadBytes;
        for (int at = Mbs.EVENT_HEADER_BYTES; payloadBytes >= 4 && at < size; at += subeventBytes) {
            putNumbers(data, from + at + Mbs.SUBEVENT_HEADER_BYTES, size, copies, number);
        }
        writer.addEvents(copies, end - from);
        return copies;
    }

    private static void putNumbers(ByteBuffer data, int at, int stride, int count, int first) {
        for (int k = 0; k < count; k++) {
            data.putInt(at + k * stride, first + k);
        }
    }

    private void putGaussians(ByteBuffer data, int at, int words) {
        for (int k = 0; k < words; k++) {
            data.putInt(at + 4 * k, (int) (2000 + 100.0 * k + random.nextGaussian() * 500 / (k + 1)));
        }
    }

    private static void putMarks(ByteBuffer data, int at, int words, int number, int procId) {
        if (words > 0) {
            data.putInt(at, number);
        }
        if (words > 1) {
            data.putInt(at + 4, procId);
        }
    }
}
