package dabc.bnet.internal.worker;

import static java.util.Objects.requireNonNull;

import dabc.bnet.BuilderModule;
import dabc.bnet.Packet;
import dabc.bnet.internal.flow.Parts;
import dabc.bnet.internal.flow.Receiver;
import dabc.bnet.internal.flow.Roster;
import dabc.core.Buffer;
import dabc.core.Counter;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.control.Member;
import dabc.event.EventFormat;
import dabc.event.EventInput;
import dabc.event.EventOutput;
import dabc.event.build.BuildFigures;
import dabc.event.build.BuildOptions;
import dabc.event.build.BuilderInput;
import dabc.event.build.EventBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the one {@link EventBuilder} on each packet, with an input for each sender. */
final class PacketBuilder extends BuilderModule {
    private final EventFormat format;
    private final Receiver receiver;
    private final Setting<Boolean> completeOnly = setting(BuildOptions.COMPLETE_ONLY);
    private final Setting<Boolean> checkTriggers = setting(BuildOptions.CHECK_TRIGGERS);
    private final Rate rate = publish(new Rate("EventRate", RateStyle.bar("Ev/s", 10_000), 1, "Events built"));
    private final BuildFigures figures = new BuildFigures(log());
    private final EventOutput output;
    private final Timer ticker = timer(this::tick);
    private final List<QueuePort> ports = new ArrayList<>();
    private final List<EventInput> sources = new ArrayList<>();

    /** For each node, its place among the senders. */
    private int[] places = {};

    /** For each sender, its place among the parts of the packet in hand; negative if it has none. */
    private int[] partOf = {};

    private @Nullable PacketRule rule;
    private @Nullable EventBuilder builder;
    private @Nullable Parts inHand;

    PacketBuilder(EventFormat format, Receiver receiver) {
        this.format = format;
        this.receiver = receiver;
        output = new EventOutput(format.bufferType(), eventPool(), events());
    }

    @Override
    public void configure() {
        declareFormat(events(), format.name());
        figures.common().forEach(this::publish);
        figures.ofFragments().forEach(this::publish);
    }

    @Override
    public void start() {
        ticker.every(EventBuilder.TICK);
    }

    /** The senders are known only when the data comes, and more may join. */
    private void enlist(List<Member> senders) {
        List<BuilderInput> inputs = new ArrayList<>();
        ports.clear();
        sources.clear();
        places = new int[senders.get(senders.size() - 1).id() + 1];
        partOf = new int[senders.size()];
        for (Member sender : senders) {
            places[sender.id()] = inputs.size();
            QueuePort port = new QueuePort();
            EventInput source = new EventInput(port, format::newCursor);
            ports.add(port);
            sources.add(source);
            inputs.add(new BuilderInput(Roster.label(sender), source, new Counter("Missing", "events", "")));
        }
        int bits = format.numberBits();
        rule = new PacketRule(sources, bits, checkTriggers.get());
        builder = new EventBuilder(
                inputs, rule, EventBuilder.Composition.of(format, bits), output, figures, new Options());
        builder.useBatches(format, sources, bits);
    }

    private final class Options implements BuildOptions {
        @Override
        public boolean dropsIncomplete() {
            return completeOnly.get();
        }

        @Override
        public boolean checksTriggers() {
            return checkTriggers.get();
        }

        /** A builder sees only some of the packets, so the Receiver knows where a sender's data begins and ends. */
        @Override
        public Absence absence(int input, Absence judged) {
            Parts packet = requireNonNull(inHand);
            int part = partOf[input];
            if (part < 0
                    ? packet.isBeforeStartOfAbsent()
                    : packet.isFirst(part) && isAtStart(input, packet.part(part))) {
                return Absence.NOT_BEGUN;
            }
            return packet.isCutByHalt() && !sources.get(input).hasFragment() ? Absence.HALTED : Absence.LOST;
        }
    }

    private boolean isAtStart(int input, Buffer part) {
        EventInput source = sources.get(input);
        return source.hasFragment() && source.fragment().offset() == part.data().position();
    }

    @Override
    protected boolean build(Packet whole) {
        if (inHand == null) {
            take((Parts) whole);
        }
        long before = figures.built.get();
        boolean done = requireNonNull(builder).run();
        rate.add(figures.built.get() - before);
        inHand = done ? null : inHand;
        return done;
    }

    private void take(Parts packet) {
        if (ports.size() < packet.senders()) {
            enlist(receiver.senders());
        }
        inHand = packet;
        requireNonNull(rule).beginPacket(packet.isAlone());
        Arrays.fill(partOf, -1);
        for (int part = 0; part < packet.parts(); part++) {
            int place = places[packet.sender(part)];
            partOf[place] = part;
            ports.get(place).add(packet.part(part).share());
            requireNonNull(rule).setTag(place, packet.tag(part));
        }
    }

    private void tick() {
        if (builder != null) {
            builder.tick();
        }
    }

    @Override
    protected void flush() {
        output.flush();
    }

    @Override
    public boolean finish() {
        output.flush();
        tick();
        figures.sumUp();
        return true;
    }

    @Override
    public void close() throws Exception {
        for (EventInput source : sources) {
            figures.unbuilt.add(source.hasFragment() ? source.discard() : 0);
        }
        super.close();
    }
}
