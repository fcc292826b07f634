package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.bnet.Packet;
import dabc.bnet.WorkerApplication;
import dabc.bnet.internal.flow.Sender;
import dabc.bnet.internal.flow.Wires;
import dabc.bnet.internal.protocol.Note;
import dabc.core.Alarm;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Histogram;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Timer;
import dabc.event.Event;
import dabc.event.EventFormat;
import dabc.event.EventInput;
import dabc.event.build.EventBuilder;
import dabc.event.build.NumberTracker;
import dabc.event.build.NumberTracker.Verdict;
import dabc.event.build.SourcePosition;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream of events into packets. A {@link NumberTracker}, which agrees with those of the other senders, gives
 * each event a key. With K events in each, the keys 1 to K are packet 1, and the tag names their numbering. Events
 * without a place in that sequence are sent to be written alone. It shares the Sender's thread.
 */
final class Packer extends AsyncModule {
    /** A packet that ends with a start or stop trigger waits so long for more. */
    private static final int MARKER_FLUSH_TICKS = 8;

    private final EventFormat format;
    private final int eventsPerPacket;
    private final Sender sender;
    private final NumberingLog numberings;
    private final boolean replays;
    private final StraySorter sorter = new StraySorter(input("Input"));
    private final OutputPort output = output("Output", Wires.QUEUE_SIZE);
    private final Pool pool = pool("TransportPool", WorkerApplication.TRANSPORT_BUFFER);
    private final OpenPacket packet = new OpenPacket(pool, output);
    private final OpenPacket alone = new OpenPacket(pool, output);
    private final EventInput events;
    private final EventInput strays;
    private final Histogram packed;
    private final Counter sentAlone = counter("EventsAlone", "events", "Events that were sent to be written alone");
    private final Counter unsent =
            counter("EventsUnsent", Counter.Kind.LOST, "events", "Events that were still waiting after DoHalt");
    private final Alarm badNumbers = alarm("BadEventNumbers", "This sender's event numbers are out of sequence");
    private final Timer ticker = timer(this::tick);
    private final ByteBuffer note = ByteBuffer.allocate(Note.CONTENT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private @Nullable OtherReaders others;
    private @Nullable NumberTracker tracker;
    private long changesTold;

    /** Whether no event has come since the last tick, and for how long the others have been past the open packet. */
    private boolean quiet;

    private boolean watchesOthers;
    private long overtakenMs;

    /** Of the open packet, or else the last that was sent or skipped. */
    private long id = -1;

    private long tag;

    /** Lower ids belong to an earlier reader. */
    private long firstFreeId;

    /** Since the open packet got a start or stop trigger as its last event; negative if it has none. */
    private int ticksAfterMarker = -1;

    /** @param replays whether the sources give the same events again after a restart of this reader, as files do */
    Packer(EventFormat format, int eventsPerPacket, Sender sender, NumberingLog numberings, boolean replays) {
        this.replays = replays;
        this.format = format;
        this.eventsPerPacket = eventsPerPacket;
        this.sender = sender;
        this.numberings = numberings;
        events = new EventInput(sorter, format::newCursor);
        strays = new EventInput(sorter.strays, format::newCursor);
        int top = Math.max(5, eventsPerPacket);
        packed = publish(
                new Histogram("PackedEvents", Math.min(top, 1000), 0.5, top + 0.5, "Events", "Events in each packet"));
        sender.setListener(this::wakeUp);
    }

    @Override
    public void start() {
        ticker.every(EventBuilder.TICK);
    }

    /** A restarted reader goes on in its predecessor's numbering, which the builders tell it. If it replays its
     * sources, it catches up with the others instead. */
    private NumberTracker begin() {
        OtherReaders view = new OtherReaders(sender, eventsPerPacket);
        others = view;
        view.refresh();
        NumberTracker made = new NumberTracker(events, format.numberBits(), view, eventsPerPacket);
        Note earlier = sender.predecessorsNote();
        if (earlier.serial() > 0 && !(replays && view.keepFirstNumbering())) {
            firstFreeId = sender.freeFrom();
            made.resume(new SourcePosition().readFrom(earlier.content()), (earlier.reachedId() - 2) * eventsPerPacket);
        }
        tracker = made;
        return made;
    }

    @Override
    public void process() {
        if (tracker == null && !sender.isGreeted()) {
            return;
        }
        NumberTracker numbers = tracker == null ? begin() : tracker;
        if (requireNonNull(others).refresh()) {
            numbers.othersChanged();
        }
        for (Verdict verdict = numbers.judge();
                verdict != Verdict.WAIT && place(numbers, verdict);
                verdict = numbers.judge()) {
            events.consume();
            numbers.consumed();
            quiet = false;
        }
        while (strays.hasFragment() && addAlone(strays.fragment())) {
            strays.consume();
        }
        alone.send(Wires.ALONE_ID, Math.max(0, id));
        if (numbers.judge() == Verdict.WAIT) {
            pass(numbers);
        }
        tell(numbers);
    }

    /** Says whether there was room for the present event. */
    private boolean place(NumberTracker numbers, Verdict verdict) {
        Event event = events.fragment();
        long wanted = Math.floorDiv(numbers.key() + eventsPerPacket - 1, eventsPerPacket);
        // Start and stop triggers that use up no number can give a packet more events than it was sized for.
        boolean continues = packet.events() > 0
                && wanted == id
                && numbers.shift() == tag
                && (packet.events() < eventsPerPacket || packet.fits(event));
        if (verdict == Verdict.ALONE || wanted < firstFreeId || (wanted <= id && !continues)) {
            return addAlone(event);
        }
        if (!continues) {
            send();
        }
        if (!packet.add(event)) {
            return false;
        }
        id = wanted;
        tag = numbers.shift();
        ticksAfterMarker = event.role() == Event.Role.DATA ? -1 : 0;
        if (numbers.passedKey() >= id * eventsPerPacket) {
            send();
        }
        return true;
    }

    private boolean addAlone(Event event) {
        if (!alone.fits(event)) {
            alone.send(Wires.ALONE_ID, Math.max(0, id));
        }
        boolean added = alone.add(event);
        sentAlone.add(added ? 1 : 0);
        return added;
    }

    private void send() {
        if (packet.events() > 0) {
            packed.fill(packet.events());
            numberings.note(id, tag);
            packet.send(id, tag);
        }
        ticksAfterMarker = -1;
    }

    /** Gives up the keys that no event will get, so that the builders go on while this reader waits. */
    private void pass(NumberTracker numbers) {
        long passedId = Math.max(firstFreeId - 1, Math.floorDiv(numbers.passedByAll(), eventsPerPacket));
        if (passedId >= id) {
            send();
        }
        Buffer notice = passedId > id && output.canSend() ? pool.take() : null;
        if (notice != null) {
            id = passedId;
            notice.data().limit(0);
            Packet.label(notice, Wires.SKIP_ID, id + 1);
            output.send(notice);
        }
    }

    private void tell(NumberTracker numbers) {
        if (isHalting() && events.hasEnded()) {
            numbers.leave();
        }
        numbers.position().writeTo(note.clear());
        sender.publishNote(note.array(), numbers.changes() != changesTold, numbers.needsOthers() || watchesOthers);
        changesTold = numbers.changes();
    }

    private void tick() {
        NumberTracker numbers = tracker;
        if (numbers == null) {
            return;
        }
        requireNonNull(others)
                .tick(numbers.needsOthers(), isHalting() || !numbers.position().hasKey());
        String fault = numbers.tick();
        if (fault.isEmpty()) {
            badNumbers.clear();
        } else {
            badNumbers.raise("The source of " + sender.label() + " " + fault);
        }
        if (ticksAfterMarker >= 0 && ++ticksAfterMarker > MARKER_FLUSH_TICKS) {
            send();
        }
        sendBeforeTimeout();
    }

    /** If the builders are about to go on without this silent sender, its open packet should still be in time. */
    private void sendBeforeTimeout() {
        long tickMs = EventBuilder.TICK.toMillis();
        watchesOthers = quiet && packet.events() > 0 && sender.senderTimeoutMs() > 0;
        quiet = true;
        overtakenMs =
                watchesOthers && requireNonNull(others).hasAnyReached(id * eventsPerPacket) ? overtakenMs + tickMs : 0;
        if (overtakenMs > 0 && overtakenMs + 2 * tickMs >= sender.senderTimeoutMs()) {
            send();
        }
    }

    @Override
    public boolean finish() {
        process();
        if (!events.hasEnded() || !strays.hasEnded() || tracker == null) {
            return false;
        }
        send();
        tick();
        return true;
    }

    @Override
    public void close() {
        sorter.giveUp();
        long lost = packet.discard() + alone.discard() + events.discard();
        while (strays.hasFragment()) {
            lost += strays.discard();
        }
        unsent.add(lost);
        if (lost > 0) {
            throw new DabcException(lost + " events were not sent");
        }
    }
}
