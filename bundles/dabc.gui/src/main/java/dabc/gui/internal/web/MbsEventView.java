package dabc.gui.internal.web;

import dabc.event.Event;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import java.util.ArrayList;
import java.util.List;

/** An MBS event with its headers as numbers, which the API gives beside the tree. */
record MbsEventView(long number, int trigger, int size, List<Subevent> subevents) {
    /** @param lines what a plug-in that knows the format makes of it */
    record Subevent(
            int procId,
            int subcrate,
            int control,
            int type,
            int subtype,
            int size,
            List<String> words,
            List<String> lines) {}

    /** The tree has a child for each subevent that is to be shown, and none for a damaged one. */
    static MbsEventView of(Event event, TreeView tree) {
        SubeventView view = subeventsOf(event);
        List<Subevent> subevents = new ArrayList<>();
        for (TreeView child : tree.children()) {
            view.next();
            subevents.add(new Subevent(
                    view.procId(),
                    view.subcrate(),
                    view.control(),
                    view.type(),
                    view.subtype(),
                    view.payloadSize(),
                    child.words().stream()
                            .limit(view.payloadSize() / Integer.BYTES)
                            .toList(),
                    child.lines()));
        }
        return new MbsEventView(event.number(), event.trigger(), event.size(), subevents);
    }

    /** Counts no further than {@code limit}, and throws if one of those is damaged. */
    static int countSubevents(Event event, int limit) {
        int count = 0;
        for (SubeventView view = subeventsOf(event); count < limit && view.next(); ) {
            count++;
        }
        return count;
    }

    private static SubeventView subeventsOf(Event event) {
        EventView mbs = new EventView().reset(event.data(), event.offset(), event.offset() + event.size());
        mbs.next();
        return new SubeventView().reset(mbs);
    }
}
