package dabc.mbs.internal.module;

import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Part;
import dabc.core.Setting;
import dabc.mbs.EventView;
import java.util.HashMap;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;

/** Passes the first event, and then one in every so many. */
@Component(service = Part.class, scope = ServiceScope.PROTOTYPE)
@DabcName("mbs::PrescalerModule")
public final class PrescalerModule extends SelectingModule {
    private static final Key<Integer> FACTOR = Key.ofInt("Factor", 1, "One event in so many passes")
            .atLeast(1)
            .local()
            .live();

    private final Setting<Integer> factor = setting(FACTOR);

    /** How far the next event is from the last that passed. */
    private int distance = Integer.MAX_VALUE;

    @Override
    boolean wants(EventView event) {
        return distance >= factor.get();
    }

    @Override
    void done(boolean wasPassed) {
        distance = wasPassed ? 1 : distance + 1;
    }

    @Override
    public Map<String, Object> saveState() {
        Map<String, Object> state = new HashMap<>(super.saveState());
        state.put("distance", distance);
        return state;
    }

    @Override
    public void restoreState(Map<String, Object> state) {
        super.restoreState(state);
        distance = (Integer) state.getOrDefault("distance", distance);
    }
}
