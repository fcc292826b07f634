package dabc.roc.internal.event;

import static java.util.Objects.requireNonNull;

import dabc.core.Alarm;
import dabc.core.Gauge;
import dabc.core.Setting;
import dabc.mbs.EventReader;
import dabc.mbs.EventWriter;
import dabc.roc.internal.net.RocDevice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns raw events into events of calibrated hits in time order. */
public final class CalibrationModule extends RocModule {
    private final EventWriter writer = new EventWriter(pool, outputs);
    /** The boards never start together, so the first events of a run are always rejected. */
    private static final int TICKS_TO_ALARM = 4;

    private final Setting<Integer> count = setting(RocDevice.NUM_ROCS);
    private final EventReader reader = new EventReader(input("Input"));
    private final Alarm rejecting = alarm("Rejecting", "Events keep being rejected");
    private final Gauge<String> lastRejection =
            publish(new Gauge<>("LastRejection", "", "", "Why the last rejected event was rejected"));
    private final List<Gauge<Double>> drifts = new ArrayList<>();
    private @Nullable Calibrator calibrator;
    private long rejectedBefore;
    private int ticksWithRejections;

    public CalibrationModule() {
        // Not the combiner's pool: with all of its buffers in this module's input queue, neither could go on.
        super("RocCalibrPool", "CalibrRate");
    }

    @Override
    void flush() {
        writer.flush();
    }

    @Override
    public void configure() {
        calibrator = new Calibrator(count.get(), writer);
        calibrator.counters().forEach(this::publish);
        for (int i = 1; i < count.get(); i++) {
            drifts.add(publish(new Gauge<>("Roc" + i + "Drift", 0.0, "ppm", "This board's clock against the first's")));
        }
    }

    @Override
    public void process() {
        while (reader.hasEvent() && calibrator().offer(reader.event())) {
            rate.add(reader.event().size());
            reader.consume();
        }
    }

    @Override
    void onTick() {
        super.onTick();
        showState();
        long rejected = calibrator().eventsRejected.get();
        ticksWithRejections = rejected == rejectedBefore ? 0 : ticksWithRejections + 1;
        rejectedBefore = rejected;
        if (ticksWithRejections >= TICKS_TO_ALARM) {
            rejecting.raise("Events cannot be calibrated: " + calibrator().lastRejection());
        } else {
            rejecting.clear();
        }
    }

    private void showState() {
        lastRejection.set(calibrator().lastRejection());
        for (int i = 0; i < drifts.size(); i++) {
            drifts.get(i).set(Math.rint(10 * calibrator().driftPpm(i + 1)) / 10);
        }
    }

    @Override
    public boolean finish() {
        Calibrator done = calibrator();
        if (!done.finish()) {
            return false;
        }
        writer.flush();
        showState();
        String summary = done.eventsCalibrated.get() + " events calibrated, with " + done.hitsOut.get() + " of "
                + done.hitsIn.get() + " hits";
        if (done.eventsRejected.get() > 0) {
            summary += "; " + done.eventsRejected.get() + " events rejected, the last because " + done.lastRejection();
        }
        if (done.eventsRejected.get() > done.eventsCalibrated.get()) {
            log().warn(summary);
        } else {
            log().info(summary);
        }
        return true;
    }

    private Calibrator calibrator() {
        return requireNonNull(calibrator);
    }
}
