package dabc.roc.internal.event;

import dabc.core.AsyncModule;
import dabc.core.OutputPort;
import dabc.core.Pool;
import dabc.core.Rate;
import dabc.core.RateStyle;
import dabc.core.Timer;
import dabc.event.build.EventBuilder;
import dabc.mbs.Mbs;
import java.time.Duration;

/** What the combiner and the calibration have in common: two outputs, a rate, and no event that lingers. */
abstract class RocModule extends AsyncModule {
    static final Duration TICK = EventBuilder.TICK;

    final Pool pool;
    final OutputPort[] outputs;
    final Rate rate;
    private final Timer tick = timer(this::onTick);

    RocModule(String poolName, String rateName) {
        pool = pool(poolName, Mbs.BUFFER_SIZE);
        outputs = new OutputPort[] {output("Output0"), output("Output1")};
        declareFormat(Mbs.FORMAT);
        rate = publish(new Rate(rateName, RateStyle.bar("MB/s", 10), 1 << 20, "The data that comes in"));
    }

    @Override
    public void start() {
        tick.every(TICK);
    }

    abstract void flush();

    void onTick() {
        flush();
    }

    @Override
    public void stop() {
        flush();
    }
}
