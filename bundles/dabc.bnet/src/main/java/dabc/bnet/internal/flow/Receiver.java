package dabc.bnet.internal.flow;

import dabc.bnet.internal.protocol.Collector;
import dabc.bnet.internal.protocol.Mark;
import dabc.bnet.internal.protocol.Note;
import dabc.bnet.internal.protocol.NoteBoard;
import dabc.bnet.internal.protocol.Plan;
import dabc.bnet.internal.protocol.Report;
import dabc.bnet.internal.protocol.Ticks;
import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DuplexPort;
import dabc.core.Gauge;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.core.control.Member;
import dabc.event.build.BuildOptions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Runs a {@link Collector} on ports: packets come in at {@code Input<sender>}, and leave at {@code Output} in groups of
 * one id. The builder answers there with the number of groups that are safe.
 */
public final class Receiver extends NetworkModule implements Collector.Outlet<Buffer>, NoteBoard.Outlet {
    private static final int STALE_ALARM_TICKS = 20;

    private final Collector<Buffer> protocol;
    private final NoteBoard notes;
    private final Setting<Double> senderTimeout;
    private final Setting<Double> raggedStart = setting(BuildOptions.RAGGED_START);
    private final Gauge<String> senderMask;
    private final DuplexPort builder = duplex("Output", Wires.QUEUE_SIZE);
    private final Counter received = counter("EventsReceived", "events", "The senders' events that came, with repeats");
    private final Counter passed = counter("PartsPassed", "buffers", "The senders' buffers that went to the builder");
    private final Counter returned =
            counter("PartsRepeated", "buffers", "Buffers that were given up because their sender sends them again");
    private final Counter repeated =
            counter("EventsRepeated", Counter.Kind.LEFT_OUT, "events", "The events in those buffers");
    private final Counter stale = counter(
            "EventsBuiltBefore",
            Counter.Kind.LEFT_OUT,
            "events",
            "A sender's events that came again after they had been built");
    private final Alarm behind = alarm("SenderBehind", "A sender keeps sending packets that have been built");
    private final Alarm silence = alarm("SilentSender", "A sender has no data while others have, or cannot be heard");
    private final Note note = new Note();
    private final Mark mark = new Mark();
    private final BitSet awaited = new BitSet();
    private final BitSet skipped = new BitSet();
    private int staleSender = Plan.NOBODY;
    private int staleTicks;

    /** @param window how many unconfirmed packets it has room for, from each sender */
    public Receiver(List<Member> members, int window, Key<Double> timeout, Gauge<String> senderMask) {
        super(members, "Input");
        this.senderMask = senderMask;
        senderTimeout = setting(timeout);
        protocol = new Collector<>(members.size(), window, this);
        notes = new NoteBoard(members.size(), this);
        declareAccount().receives(Wires.ROUTE, received);
    }

    /** The run's senders, in the order of their ids. */
    public List<Member> senders() {
        return roster.senders().stream().mapToObj(members::get).toList();
    }

    @Override
    public void start() {
        protocol.setRaggedStart(Ticks.of(raggedStart.get()));
        super.start();
    }

    @Override
    void connected(int node) {
        protocol.connected(node);
        notes.connected(node);
    }

    @Override
    void disconnected(int node) {
        protocol.disconnected(node);
        notes.disconnected(node);
    }

    @Override
    void receive(int node, Buffer message) {
        ByteBuffer header = message.header();
        if (message.type() == Wires.PART || isReplayed(message)) {
            received.add(message.events());
            protocol.onPacket(node, header.getLong(Wires.ID), header.getLong(Wires.FLOOR), message);
            return;
        }
        if (message.type() == Wires.ALONE_PART) {
            received.add(message.events());
            int flags = header.get(Wires.FLAGS);
            protocol.onAlone(
                    node,
                    header.getLong(Wires.ID),
                    message,
                    (flags & Wires.LATE) != 0,
                    (flags & Wires.SENT_BEFORE) != 0);
            return;
        }
        try {
            switch (message.type()) {
                case Wires.MARK -> protocol.onMark(node, mark.readFrom(header));
                case Wires.CONFIRMED_PART ->
                    protocol.onPacket(node, header.getLong(Wires.ID), header.getLong(Wires.FLOOR), null);
                case Wires.PLAN ->
                    protocol.onPlan(
                            node, Plan.readFrom(message.data(), members.size()), header.getLong(), header.getLong());
                case Wires.NOTE -> notes.onNote(node, note.readFrom(header, message.data(), members.size()));
                default -> throw unexpected(node, message);
            }
        } finally {
            message.release();
        }
    }

    @Override
    void refuse(Buffer message) {
        if (message.type() == Wires.PART || message.type() == Wires.ALONE_PART || isReplayed(message)) {
            discard(message);
        } else {
            message.release();
        }
    }

    @Override
    boolean work() {
        if (isHalting()) {
            protocol.halt();
        }
        while (builder.canReceive()) {
            Buffer receipt = builder.receive();
            protocol.onSafe(receipt.header().getLong(0));
            receipt.release();
        }
        notes.flush();
        protocol.flush();
        return protocol.isDone();
    }

    @Override
    int ticksStuck() {
        return protocol.ticksStuck();
    }

    @Override
    void tick() {
        protocol.setTimeout(Ticks.of(senderTimeout.get()));
        protocol.tick();
        notes.tick();
        watchStale();
        boolean changed = false;
        for (int node = 0; node < members.size(); node++) {
            boolean without = protocol.goesWithout(node);
            boolean waiting = protocol.isHeldUpBy(node);
            changed |= waiting != awaited.get(node) || without != skipped.get(node);
            awaited.set(node, waiting);
            skipped.set(node, without);
        }
        if (changed) {
            showSenders();
        }
    }

    /** A few such packets follow a change of plan. A stream of them comes from a sender that is behind. */
    private void watchStale() {
        staleTicks =
                staleSender == Plan.NOBODY ? Math.max(0, staleTicks - 1) : Math.min(STALE_ALARM_TICKS, staleTicks + 2);
        if (staleTicks == STALE_ALARM_TICKS && !behind.isRaised()) {
            behind.raise(Roster.label(members.get(staleSender))
                    + " sends packets that were built before, and they are written alone; has its source begun again?");
        } else if (staleTicks == 0) {
            behind.clear();
        }
        staleSender = Plan.NOBODY;
    }

    private void showSenders() {
        BitSet active = (BitSet) roster.senders().clone();
        active.andNot(awaited);
        active.andNot(skipped);
        senderMask.set(Roster.mask(active, members.size()));
        List<String> news = new ArrayList<>();
        if (!awaited.isEmpty()) {
            news.add("No data from the sender " + labels(awaited) + "; the run waits"
                    + (senderTimeout.get() == 0 ? ", as SenderTimeout is 0" : ""));
        }
        if (!skipped.isEmpty()) {
            news.add("Building incomplete events without the sender " + labels(skipped));
        }
        if (news.isEmpty()) {
            silence.clear();
        } else {
            silence.raise(String.join(". ", news));
        }
    }

    @Override
    public void sendPlan(int sender, Plan plan) {
        Buffer message = blank();
        plan.writeTo(message.data());
        send(sender, Wires.PLAN, message);
    }

    @Override
    public void sendReport(int sender, Report report) {
        Buffer message = blank();
        report.writeTo(message.header());
        send(sender, Wires.REPORT, message);
    }

    @Override
    public void sendNote(int sender, Note kept) {
        Buffer message = blank();
        kept.writeTo(message.header(), message.data());
        send(sender, Wires.NOTE, message);
    }

    @Override
    public void sendWanted(int sender, boolean wanted) {
        Buffer message = blank();
        message.header().position(wanted ? 1 : 0);
        send(sender, Wires.NOTES_WANTED, message);
    }

    @Override
    public long reachedId(int sender) {
        return protocol.reachedId(sender);
    }

    @Override
    public boolean hasRoom(int sender) {
        return notes.hasGreeted(sender) && hasLinkRoom(sender);
    }

    @Override
    public boolean isReplayed(Buffer part) {
        return part.type() == Wires.REPLAYED_PART;
    }

    @Override
    public boolean canBuild() {
        return builder.canSend();
    }

    @Override
    public void build(long id, int sender, Buffer part, int count) {
        int absent = roster.senders().cardinality() - count;
        pass(
                sender,
                part,
                count,
                (protocol.isCutByHalt(id) && !silence.isRaised() ? Wires.CUT_BY_HALT : 0)
                        | (protocol.beginsRaggedAt(sender, id) ? Wires.FIRST_OF_SENDER : 0)
                        | (absent > 0 && protocol.countBeginningAfter(id) == absent
                                ? Wires.BEFORE_START_OF_ABSENT
                                : 0));
    }

    @Override
    public void buildAlone(long id, int sender, Buffer part, boolean late) {
        staleSender = late ? sender : staleSender;
        pass(sender, part, 1, Wires.ALONE);
    }

    private void pass(int sender, Buffer part, int count, int flags) {
        part.header()
                .putShort(Wires.SENDER, (short) sender)
                .putShort(Wires.PARTS, (short) count)
                .putShort(Wires.SENDERS, (short) roster.senders().cardinality())
                .put(Wires.FLAGS, (byte) flags);
        dataRate.add(part.size());
        passed.increment();
        builder.send(part);
    }

    @Override
    public void discard(Buffer part) {
        returned.increment();
        repeated.add(part.events());
        part.release();
    }

    @Override
    public void builtBefore(int sender, Buffer part) {
        stale.add(part.events());
        part.release();
    }

    @Override
    public void close() {
        super.close();
        if (stale.get() > 0) {
            log().info(stale.get() + " of the senders' events came again after they had been built, and were left out");
        }
        protocol.clear();
    }
}
