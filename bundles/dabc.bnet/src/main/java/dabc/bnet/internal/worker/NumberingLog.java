package dabc.bnet.internal.worker;

import java.util.Map;
import java.util.TreeMap;

/** Remembers which event numbers the latest packet ids stand for. The sender's thread only. */
final class NumberingLog {
    private static final int MAX_NUMBERINGS = 1024;

    private final int eventsPerPacket;
    private final long numberMask;

    /** By the first packet id that had it. */
    private final TreeMap<Long, Long> shifts = new TreeMap<>();

    private long lastShift;

    NumberingLog(int eventsPerPacket, int numberBits) {
        this.eventsPerPacket = eventsPerPacket;
        numberMask = -1L >>> (Long.SIZE - numberBits);
    }

    void note(long id, long shift) {
        if (shift != lastShift) {
            lastShift = shift;
            shifts.put(id, shift);
            if (shifts.size() > MAX_NUMBERINGS) {
                shifts.pollFirstEntry();
            }
        }
    }

    String describe(long firstId, long lastId) {
        return "the events " + number(firstId, Math.max(0, (firstId - 1) * eventsPerPacket + 1)) + " to "
                + number(lastId, lastId * eventsPerPacket);
    }

    private long number(long id, long key) {
        Map.Entry<Long, Long> numbering = shifts.floorEntry(id);
        return (key + (numbering == null ? 0 : numbering.getValue())) & numberMask;
    }
}
