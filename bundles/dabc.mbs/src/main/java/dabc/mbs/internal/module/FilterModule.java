package dabc.mbs.internal.module;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.mbs.EventView;
import dabc.mbs.SubeventView;
import java.util.BitSet;
import java.util.regex.Pattern;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Passes the events that meet all of its conditions on trigger, size and subevents. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("mbs::FilterModule")
public final class FilterModule extends SelectingModule {
    private static final Key<String> TRIGGERS = Key.ofText(
                    "Triggers", "", "The triggers to pass, as in 1,2,5; all by default")
            .local();
    private static final Key<Integer> ONE_TRIGGER =
            Key.ofInt("a trigger", 0, "").range(0, 65_535).required();
    private static final Key<Integer> PROC_ID = Key.ofInt(
                    "ProcId", -1, "Pass only events with a subevent of this procid; -1 for any")
            .range(-1, 65_535)
            .local()
            .live();
    private static final Key<Integer> MIN_SIZE = Key.ofInt("MinSize", 0, "The smallest event to pass, with its headers")
            .unit("bytes")
            .atLeast(0)
            .local()
            .live();
    private static final Key<Integer> MAX_SIZE = Key.ofInt("MaxSize", 0, "The largest event to pass; 0 for no limit")
            .unit("bytes")
            .atLeast(0)
            .local()
            .live();
    private static final Key<Boolean> INVERT = Key.ofBoolean(
                    "Invert", false, "Pass the events that fail the conditions instead")
            .local()
            .live();

    private final Setting<String> triggerList = setting(TRIGGERS);
    private final Setting<Integer> procId = setting(PROC_ID);
    private final Setting<Integer> minSize = setting(MIN_SIZE);
    private final Setting<Integer> maxSize = setting(MAX_SIZE);
    private final Setting<Boolean> invert = setting(INVERT);
    private final BitSet triggers = new BitSet();
    private final SubeventView subevent = new SubeventView();

    @Override
    public void configure() {
        try {
            Pattern.compile("[,;\\s]+")
                    .splitAsStream(triggerList.get())
                    .filter(word -> !word.isEmpty())
                    .forEach(word -> triggers.set(ONE_TRIGGER.parse(word)));
        } catch (DabcException e) {
            throw triggerList.problem("in Triggers, " + DabcException.describe(e));
        }
        if (maxSize.get() > 0 && maxSize.get() < minSize.get()) {
            throw maxSize.problem("MaxSize is below MinSize, so no event could fit");
        }
    }

    @Override
    boolean wants(EventView event) {
        int largest = maxSize.get();
        boolean fits = (triggers.isEmpty() || triggers.get(event.trigger()))
                && event.size() >= minSize.get()
                && (largest == 0 || event.size() <= largest)
                && hasSubevent(event, procId.get());
        return fits != invert.get();
    }

    private boolean hasSubevent(EventView event, int wanted) {
        if (wanted < 0) {
            return true;
        }
        for (subevent.reset(event); subevent.next(); ) {
            if (subevent.procId() == wanted) {
                return true;
            }
        }
        return false;
    }
}
