package dabc.roc.internal.event;

import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import dabc.mbs.SubeventView;
import dabc.roc.MessageView;
import dabc.roc.internal.format.Messages;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Puts all boards' hits on the first board's clock, and in order. Each clock is interpolated between the two syncs of
 * an event, so that no error builds up.
 *
 * <p>An event goes out when the next has been seen. If that continues it, the hits near the border wait to be sorted
 * in with the next event's; if not, none is held back.
 */
final class Calibrator {
    /** How much earlier than its predecessors a board's message can be. */
    private static final long DISORDER_NS = 0x8100;

    private static final double CLOCK_TOLERANCE = 0.01;

    final Counter eventsCalibrated =
            new Counter("EventsCalibrated", Counter.Kind.PASSED, "events", "Events that were calibrated");
    final Counter eventsRejected =
            new Counter("EventsRejected", Counter.Kind.LEFT_OUT, "events", "Events that could not be calibrated");
    final Counter hitsIn =
            new Counter("HitsIn", Counter.Kind.TAKEN, "messages", "Hits and aux messages in the raw events");
    final Counter hitsOut =
            new Counter("HitsCalibrated", Counter.Kind.PASSED, "messages", "Of those, the ones that were passed on");
    final Counter hitsRejected = new Counter(
            "HitsRejected",
            Counter.Kind.LEFT_OUT,
            "messages",
            "Those in rejected events, or without an epoch after a lost packet");
    final Counter hitsLate = new Counter("HitsOutOfOrder", "messages", "Passed on, but too late to be sorted in");
    final Counter flagsIgnored = new Counter("EpochFlagsIgnored", "messages", "Implausible previous-epoch flags");

    private final EventWriter writer;
    private final SubeventView subevent = new SubeventView();
    private final TimeSorter sorter = new TimeSorter();
    private final Interval[] intervals;
    private final Interval surplus = new Interval();
    private final int[] order;
    private final double[] scales;
    private final boolean[] epochUnknown = new boolean[Messages.ROCS];
    private final ReadoutDelay[] chips;
    private boolean anyAccepted;
    private boolean inspected;
    private int hitsInEvent;
    private @Nullable Rejection rejection;
    private @Nullable Rejection lastRejection;

    // The event whose hits are in the sorter. Its closing time does not wrap while events continue each other.
    private boolean holding;
    private long heldNumber;
    private long heldClosingTime;
    private long releasedBefore = Long.MIN_VALUE;

    Calibrator(int boards, EventWriter writer) {
        this.writer = writer;
        this.intervals = Stream.generate(Interval::new).limit(boards).toArray(Interval[]::new);
        this.order = new int[boards];
        this.scales = new double[boards];
        this.chips = Stream.generate(ReadoutDelay::new)
                .limit((long) boards * Messages.CHIPS)
                .toArray(ReadoutDelay[]::new);
    }

    List<Counter> counters() {
        return List.of(eventsCalibrated, eventsRejected, hitsIn, hitsOut, hitsRejected, hitsLate, flagsIgnored);
    }

    /** False means that there is no room for the output now; offer the same event again. */
    boolean offer(EventView event) {
        if (!inspected) {
            rejection = inspect(event);
            inspected = true;
        }
        boolean continues =
                holding && rejection == null && Messages.since(intervals[0].openingTime, heldClosingTime) == 0;
        if (!release(continues ? heldClosingTime - DISORDER_NS : Long.MAX_VALUE)) {
            return false;
        }
        inspected = false;
        hitsIn.add(hitsInEvent);
        if (rejection == null) {
            accept(event, continues ? heldClosingTime : intervals[0].openingTime);
        } else {
            lastRejection = rejection;
            eventsRejected.increment();
            hitsRejected.add(hitsInEvent);
        }
        return true;
    }

    /** Passes on the last event. False means that there is no room now. */
    boolean finish() {
        return release(Long.MAX_VALUE);
    }

    private @Nullable Rejection inspect(EventView event) {
        Rejection first = null;
        int count = 0;
        hitsInEvent = 0;
        try {
            for (subevent.reset(event); subevent.next(); count++) {
                Interval interval = count < intervals.length ? intervals[count] : surplus;
                Rejection fault = interval.read(subevent, epochUnknown);
                first = first == null ? fault : first;
                hitsInEvent += interval.hits;
            }
        } catch (DabcException e) {
            return Rejection.MALFORMED;
        }
        return first != null ? first : count != intervals.length ? Rejection.BOARD_COUNT : compareBoards();
    }

    private @Nullable Rejection compareBoards() {
        Interval reference = intervals[0];
        for (int i = 0; i < intervals.length; i++) {
            Interval own = intervals[i];
            if (anyAccepted && own.roc != order[i]) {
                return Rejection.BOARD_ORDER;
            }
            if (own.openingNumber != reference.openingNumber || own.closingNumber != reference.closingNumber) {
                return Rejection.UNMATCHED;
            }
            if (Math.abs(scale(own) - 1) > CLOCK_TOLERANCE) {
                return Rejection.CLOCK;
            }
        }
        return null;
    }

    private double scale(Interval own) {
        return (double) intervals[0].lengthNs() / own.lengthNs();
    }

    private void accept(EventView event, long openingTime) {
        for (int board = 0; board < intervals.length; board++) {
            order[board] = intervals[board].roc;
            scales[board] = scale(intervals[board]);
            correct(event.data(), board, openingTime);
        }
        sorter.sort();
        hitsLate.add(releasedBefore == Long.MIN_VALUE ? 0 : sorter.countBefore(releasedBefore));
        long ignored = 0;
        for (ReadoutDelay chip : chips) {
            ignored += chip.flagsIgnored();
        }
        flagsIgnored.add(ignored - flagsIgnored.get());
        anyAccepted = true;
        holding = true;
        heldNumber = event.number();
        heldClosingTime = openingTime + intervals[0].lengthNs();
    }

    private void correct(ByteBuffer data, int board, long openingTime) {
        Interval interval = intervals[board];
        double scale = scales[board];
        int epoch = 0;
        boolean afterLoss = false;
        for (int at = interval.from; at < interval.to; at += Messages.BYTES) {
            long message = Messages.read(data, at);
            int type = Messages.type(message);
            if (type == Messages.EPOCH) {
                epoch = Messages.epochNumber(message);
                afterLoss = false;
            } else if (type != Messages.HIT && type != Messages.AUX) {
                afterLoss |= Messages.isSystem(message, Messages.PACKET_LOST);
            } else if (afterLoss) {
                hitsRejected.increment();
            } else if (type == Messages.HIT) {
                long own = chips[board * Messages.CHIPS + Messages.chip(message)].timeOf(message, epoch);
                sorter.add(openingTime + Math.round(scale * Messages.since(own, interval.openingTime)), message);
            } else {
                // An aux message has room only for even times.
                long own = Messages.time(message, epoch);
                sorter.add(
                        openingTime + 2 * Math.round(scale * Messages.since(own, interval.openingTime) / 2), message);
            }
        }
    }

    private boolean release(long before) {
        if (!holding) {
            return true;
        }
        int count = sorter.countBefore(before);
        int bytes = sorter.bytesOf(count);
        if (!writer.beginEvent(heldNumber, Mbs.TRIGGER_ORDINARY, Mbs.SUBEVENT_HEADER_BYTES + bytes)) {
            return false;
        }
        sorter.moveTo(writer.data(), writer.addSubevent(MessageView.PROCID_CALIBRATED | order[0] << 16, bytes), count);
        writer.endEvent();
        eventsCalibrated.increment();
        hitsOut.add(count);
        releasedBefore = before == Long.MAX_VALUE ? Long.MIN_VALUE : before;
        holding = false;
        return true;
    }

    /** Why the last rejected event was rejected. */
    String lastRejection() {
        return lastRejection == null ? "" : lastRejection.words;
    }

    /** How much faster than the first board's clock this one's ran in the last event. */
    double driftPpm(int board) {
        return anyAccepted ? (1 / scales[board] - 1) * 1e6 : 0;
    }
}
