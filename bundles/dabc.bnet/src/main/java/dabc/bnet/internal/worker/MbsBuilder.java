package dabc.bnet.internal.worker;

import dabc.bnet.BuilderModule;
import dabc.bnet.Packet;
import dabc.core.Counter;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.mbs.EventView;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Joins the senders' events of equal number: the first one's header, then all subevents in the order of the senders. */
final class MbsBuilder extends BuilderModule {
    private final Setting<Boolean> completeOnly =
            setting(Key.ofBoolean("BuildCompleteEvents", false, "Drop the events that lack a sender, and count them"));
    private final Tally tally = new Tally(this::publish, log());
    private final Counter dropped =
            counter("EventsDropped", "events", "Incomplete events that BuildCompleteEvents dropped");
    private final Counter mismatches =
            counter("TriggerMismatches", "events", "Events whose senders named different triggers");
    private final EventWriter writer = new EventWriter(eventPool(), events());
    private final Timer watch = timer(tally::watch);

    /** The first {@code live} of these stand at an event of the packet in hand, in the order of the senders. */
    private final List<EventView> views = new ArrayList<>();

    private int live;

    @Override
    public void start() {
        watch.every(Tally.PERIOD);
    }

    @Override
    protected boolean build(Packet packet) {
        if (live == 0) {
            for (int i = 0; i < packet.parts(); i++) {
                if (views.size() == live) {
                    views.add(new EventView());
                }
                live += views.get(live).reset(packet.part(i).data()).next() ? 1 : 0;
            }
        }
        int senders = packet.senders();
        while (live > 0) {
            if (!buildLowest(packet, senders)) {
                return false;
            }
        }
        return true;
    }

    private boolean buildLowest(Packet packet, int senders) {
        EventView first = views.get(0);
        int parts = 0;
        int bytes = 0;
        for (int i = 0; i < live; i++) {
            EventView view = views.get(i);
            if (view.number() < first.number()) {
                first = view;
                parts = 0;
                bytes = 0;
            }
            if (view.number() == first.number()) {
                parts++;
                bytes = Math.addExact(bytes, view.size() - Mbs.EVENT_HEADER_BYTES);
            }
        }
        long number = first.number();
        int trigger = first.trigger();
        boolean kept = parts >= senders || !completeOnly.get();
        if (kept && !writer.beginEvent(number, trigger, bytes)) {
            return false;
        }
        boolean mismatch = false;
        int remaining = 0;
        for (int i = 0; i < live; i++) {
            EventView view = views.get(i);
            boolean part = view.number() == number;
            mismatch |= part && view.trigger() != trigger;
            if (part && kept) {
                writer.addSubevents(view);
            }
            if (!part || view.next()) {
                Collections.swap(views, remaining++, i);
            }
        }
        live = remaining;
        if (kept) {
            writer.endEvent();
        } else {
            dropped.increment();
        }
        if (mismatch) {
            mismatches.increment();
        }
        tally.count(kept);
        if (parts < senders) {
            tally.lacks(senders - parts, packet);
        }
        return true;
    }

    @Override
    protected void flush() {
        writer.flush();
    }

    @Override
    public boolean finish() {
        writer.flush();
        tally.sumUp(completeOnly.get() ? "dropped" : "kept");
        return true;
    }
}
