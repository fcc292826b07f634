package dabc.bnet.internal.flow;

import static java.util.Objects.requireNonNull;

import dabc.bnet.internal.protocol.Distributor;
import dabc.bnet.internal.protocol.Mark;
import dabc.bnet.internal.protocol.Note;
import dabc.bnet.internal.protocol.NoteExchange;
import dabc.bnet.internal.protocol.Plan;
import dabc.bnet.internal.protocol.Report;
import dabc.core.Alarm;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.control.Member;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Distributor} on ports: packets come in at {@code Input}, and go out at {@code Output<builder>}. */
public final class Sender extends NetworkModule implements Distributor.Outlet<Buffer>, NoteExchange.Outlet {
    /**
     * @param capacity the most packets that it keeps
     * @param events says in words which events two packet ids and those between them stand for
     */
    public record Setup(
            int self,
            int capacity,
            int largestPacket,
            boolean balance,
            double senderTimeoutS,
            BiFunction<Long, Long, String> events) {}

    private final Setup setup;
    private final Gauge<String> builderMask;
    private final InputPort input = input("Input", Wires.QUEUE_SIZE);
    private final Counter taken = counter("EventsTaken", "events", "Events that the combiner has given");
    private final Counter confirmed = counter(
            "EventsConfirmed", Counter.Kind.DELIVERED, "events", "Events that a builder has written or passed on");
    private final Counter late = counter(
            "EventsLate", "events", "Events that were built without this sender, whose part was then written alone");
    private final Counter unconfirmed = counter(
            "EventsUnconfirmed", Counter.Kind.LOST, "events", "Events that no builder had confirmed at the end");
    private final Counter inDoubt =
            counter("PacketsInDoubt", "packets", "Packets that went out again, and may have been written twice");
    private final Counter plans = counter("Plans", "", "How often the assignment has changed");
    private final Gauge<String> window =
            publish(new Gauge<>("DuplicateWindow", "", "", "The events that may last have been written twice"));
    private final Alarm lostBuilders = alarm("BuilderLost", "A builder does not answer, and gets no packets");
    private final Alarm excluded = alarm("Excluded", "Events are built without this sender");
    private final Report report = new Report();
    private final BitSet serving = new BitSet();
    private final BitSet everServed = new BitSet();
    private final Note note = new Note();
    private final NoteExchange notes;
    private @Nullable Distributor<Buffer> protocol;
    private Runnable listener = () -> {};
    private long notesSeen;
    private boolean wasGreeted;

    public Sender(List<Member> members, Setup setup, Gauge<String> builderMask) {
        super(members, "Output");
        this.setup = setup;
        this.builderMask = builderMask;
        notes = new NoteExchange(setup.self(), members.size(), System.currentTimeMillis() << 16, this);
        declareAccount().delivers(Wires.ROUTE, confirmed);
    }

    // What follows, up to start(), is for a combiner on this module's thread.

    /** Called when it has been greeted, and when notes have come. */
    public void setListener(Runnable value) {
        listener = value;
    }

    /** Whether the builders have told what they know of an earlier reader of this source. */
    public boolean isGreeted() {
        return protocol != null && protocol.isGreeted();
    }

    public NoteExchange notes() {
        return notes;
    }

    public Note predecessorsNote() {
        return notes.of(setup.self());
    }

    /** As {@link NoteExchange#publish}. */
    public void publishNote(byte[] content, boolean important, boolean asking) {
        if (notes.publish(content, important, asking)) {
            wakeUp();
        }
    }

    public IntStream otherSenders() {
        return roster.senders().stream().filter(node -> node != setup.self());
    }

    public boolean isWaitedFor(int sender) {
        return protocol().plan().hasSender(sender);
    }

    /** The packets below this id were built without waiting for this sender. */
    public long builtWithoutBelow() {
        return protocol().builtWithoutBelow();
    }

    /** As {@link Distributor#freeFrom}. */
    public long freeFrom() {
        return protocol().freeFrom();
    }

    /** 0 for none. */
    public long senderTimeoutMs() {
        return (long) Math.ceil(setup.senderTimeoutS() * 1000);
    }

    public String label() {
        return Roster.label(members.get(setup.self()));
    }

    @Override
    public void start() {
        if (protocol == null) {
            protocol = new Distributor<>(
                    setup.self(), members.size(), roster.senders(), setup.capacity(), setup.balance(), this);
            roster.builders().stream().forEach(protocol::expect);
        }
        super.start();
    }

    private Distributor<Buffer> protocol() {
        return requireNonNull(protocol);
    }

    @Override
    void connected(int node) {
        protocol().connected(node);
        notes.connected(node);
    }

    @Override
    void disconnected(int node) {
        protocol().disconnected(node);
        notes.disconnected(node);
    }

    @Override
    void receive(int node, Buffer message) {
        try {
            switch (message.type()) {
                case Wires.REPORT -> protocol().onReport(node, report.readFrom(message.header()));
                case Wires.PLAN -> protocol().onPlan(Plan.readFrom(message.data(), members.size()));
                case Wires.NOTE -> notes.onNote(note.readFrom(message.header(), message.data(), members.size()));
                case Wires.NOTES_WANTED -> notes.onWanted(node, message.header().hasRemaining());
                default -> throw unexpected(node, message);
            }
        } finally {
            message.release();
        }
    }

    @Override
    boolean work() {
        Distributor<Buffer> distributor = protocol();
        if (isHalting()) {
            distributor.halt(patienceTicks);
        }
        distributor.flush();
        while (distributor.hasRoom() && input.canReceive()) {
            offer(input.receive());
        }
        if (input.hasEnded()) {
            distributor.end();
        }
        notes.flush(distributor.firstAliveBuilder());
        distributor.flush();
        if (notesSeen != notes.received() || wasGreeted != isGreeted()) {
            notesSeen = notes.received();
            wasGreeted = isGreeted();
            listener.run();
        }
        return distributor.isDone();
    }

    @Override
    int ticksStuck() {
        return protocol().ticksStuck();
    }

    private void offer(Buffer packet) {
        taken.add(packet.events());
        int size = packet.size();
        try {
            if (packet.header().remaining() != Wires.PART_HEADER_BYTES) {
                throw new DabcException("the combiner sent a buffer without Packet.label");
            }
            if (size > setup.largestPacket()) {
                throw new DabcException("a packet of " + size + " bytes is larger than the TransportBuffer of "
                        + setup.largestPacket());
            }
            long id = packet.header().getLong(Wires.ID);
            if (id == Wires.ALONE_ID) {
                protocol().offerAlone(packet.header().getLong(Wires.TAG), packet);
            } else if (id == Wires.SKIP_ID) {
                protocol().skipBelow(packet.header().getLong(Wires.TAG));
                packet.release();
            } else {
                protocol().offer(id, packet);
            }
        } catch (DabcException e) {
            packet.release();
            throw e;
        }
        dataRate.add(size);
    }

    @Override
    void tick() {
        protocol().tick();
        notes.tick();
        noteBuilders();
    }

    private void noteBuilders() {
        boolean changed = false;
        for (int node = 0; node < members.size(); node++) {
            boolean serves = protocol().isServedBy(node);
            changed |= serves != serving.get(node);
            serving.set(node, serves);
        }
        if (!changed || input.hasEnded()) {
            return;
        }
        builderMask.set(Roster.mask(serving, members.size()));
        everServed.or(serving);
        BitSet lost = (BitSet) everServed.clone();
        lost.andNot(serving);
        if (lost.isEmpty()) {
            lostBuilders.clear();
        } else {
            lostBuilders.raise("No answer from the builder " + labels(lost)
                    + (serving.isEmpty() ? "; the run waits" : "; the others do its work"));
        }
    }

    @Override
    public void sendPlan(int builder, Plan plan, long doneFrom, long doneBelow) {
        Buffer message = blank();
        message.header().putLong(doneFrom).putLong(doneBelow);
        plan.writeTo(message.data());
        send(builder, Wires.PLAN, message);
    }

    @Override
    public void sendPacket(int builder, long id, long floor, @Nullable Buffer packet) {
        if (packet == null) {
            Buffer message = blank();
            message.header().putLong(id).putLong(0).putLong(floor);
            send(builder, Wires.CONFIRMED_PART, message);
        } else {
            packet.setType(id < freeFrom() ? Wires.REPLAYED_PART : Wires.PART);
            packet.header().putLong(Wires.FLOOR, floor);
            links[builder].sendCopy(packet);
        }
    }

    @Override
    public void sendAlone(int builder, long id, Buffer packet, boolean isLate, boolean sentBefore) {
        packet.setType(Wires.ALONE_PART);
        packet.header().putLong(Wires.ID, id).put(Wires.FLAGS, (byte)
                ((isLate ? Wires.LATE : 0) | (sentBefore ? Wires.SENT_BEFORE : 0)));
        links[builder].sendCopy(packet);
    }

    @Override
    public void sendNote(int builder, Note own) {
        Buffer message = blank();
        own.writeTo(message.header(), message.data());
        send(builder, Wires.NOTE, message);
    }

    @Override
    public boolean hasRoom(int builder) {
        return hasLinkRoom(builder);
    }

    @Override
    public void sendMark(int builder, Mark mark) {
        Buffer message = blank();
        mark.writeTo(message.header());
        send(builder, Wires.MARK, message);
    }

    @Override
    public void confirmed(Buffer packet) {
        confirmed.add(packet.events());
        packet.release();
    }

    @Override
    public void late(Buffer packet) {
        late.add(packet.events());
    }

    @Override
    public void inDoubt(int builder, long firstId, long lastId, int packets) {
        inDoubt.add(packets);
        window.set(setup.events().apply(firstId, lastId));
        log().warn(Roster.label(members.get(builder)) + " did not confirm " + packets
                + " packets, which go out again; of " + window.get() + ", some may be written twice");
    }

    @Override
    public void planChanged(Plan plan) {
        plans.increment();
        if (plan.hasSender(setup.self())) {
            excluded.clear();
        } else {
            excluded.raise("Events are being built without this sender, until it has caught up");
        }
    }

    @Override
    public void close() {
        super.close();
        if (protocol != null) {
            protocol.drainTo(Buffer::release);
        }
        if (late.get() > 0) {
            log().warn(late.get() + " events came too late to be joined, and were written alone");
        }
        long open = taken.get() - confirmed.get();
        unconfirmed.add(open);
        if (open > 0) {
            throw new DabcException("no builder has confirmed " + open + " of the " + taken.get() + " events");
        }
        log().info(confirmed.get() + " events sent and confirmed");
    }
}
