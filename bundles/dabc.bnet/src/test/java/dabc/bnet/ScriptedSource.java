package dabc.bnet;

import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.Setting;
import dabc.core.Timer;
import dabc.core.Transport;
import dabc.event.Event;
import dabc.event.truth.Fragment;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Sends a test's fragments as MBS events. A subevent's procid is the source, and its words are serial and trigger. */
@DabcName(ScriptedSource.NAME)
public final class ScriptedSource extends Transport {
    static final String NAME = "ScriptedSource";

    /** By source. A source ends after {@link #END}. */
    static final Map<Integer, Queue<Fragment>> SCRIPTS = new ConcurrentHashMap<>();

    static final Fragment END = new Fragment(0, 0, 0, 0, Event.Role.DATA);

    private final Setting<Integer> firstSource = setting(Key.ofInt("FirstSource", 0, "That of Input0"));
    private final Setting<Integer> rate = setting(Key.ofInt("TriggersPerSecond", 0, "0 for no limit"));
    private final Setting<Integer> types = setting(Key.ofInt("TriggerTypes", 1, "So many take turns"));
    private final EventWriter writer = new EventWriter(privatePool(1024, 16), toModule());
    private final Timer tick = timer(() -> {});
    private long startNs;

    static void play(int source, List<Fragment> fragments) {
        SCRIPTS.computeIfAbsent(source, unused -> new ConcurrentLinkedQueue<>()).addAll(fragments);
    }

    @Override
    public void configure() {
        declareAccount();
    }

    @Override
    public void start() {
        startNs = System.nanoTime();
        tick.every(Duration.ofMillis(5));
    }

    @Override
    public void process() {
        int source = firstSource.get() + Integer.parseInt(path().replaceAll("\\D", ""));
        Queue<Fragment> script = SCRIPTS.getOrDefault(source, new ArrayDeque<>());
        double due = rate.get() == 0 ? Double.MAX_VALUE : (System.nanoTime() - startNs) / 1e9 * rate.get();
        for (Fragment next = script.peek(); next != null && next.triggerId() <= due; next = script.peek()) {
            if (next == END) {
                endOfData();
            } else if (!write(next)) {
                return;
            }
            script.remove();
        }
        writer.flush();
    }

    private boolean write(Fragment fragment) {
        int trigger = fragment.role() == Event.Role.DATA
                ? 1 + fragment.triggerId() % types.get()
                : fragment.role() == Event.Role.START ? 14 : 15;
        if (!writer.beginEvent(fragment.number(), trigger, Mbs.SUBEVENT_HEADER_BYTES + 8)) {
            return false;
        }
        int payload = writer.addSubevent(fragment.source(), 8);
        writer.data().putInt(payload, fragment.serial()).putInt(payload + 4, fragment.triggerId());
        writer.endEvent();
        return true;
    }

    @Override
    public boolean finish() {
        writer.flush();
        return true;
    }
}
