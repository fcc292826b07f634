package dabc.benchmarks.replacement;

import dabc.core.AsyncModule;
import dabc.core.InputPort;
import dabc.core.Timer;
import dabc.mbs.EventReader;
import dabc.mbs.EventWriter;
import dabc.mbs.Mbs;
import java.time.Duration;

/** The two plug-ins of the replacement benchmark. Each is packed into a bundle of its own. */
public final class Modules {
    private Modules() {}

    /** Copies the events one by one. */
    public static final class Filter extends AsyncModule {
        private final EventReader reader = new EventReader(input("Input"));
        private final EventWriter writer = new EventWriter(pool("Copies", Mbs.BUFFER_SIZE), output("Output"));

        @Override
        public void process() {
            while (reader.hasEvent() && writer.copy(reader.event())) {
                reader.consume();
            }
        }

        @Override
        public boolean finish() {
            writer.flush();
            return true;
        }
    }

    /** Logs, each second, the longest time for which no buffer came. */
    public static final class GapMeter extends AsyncModule {
        private final InputPort in = input("Input");
        private final Timer second = timer(this::report);
        private long lastNs;
        private long longestNs;

        @Override
        public void start() {
            lastNs = System.nanoTime();
            second.every(Duration.ofSeconds(1));
        }

        @Override
        public void process() {
            while (in.canReceive()) {
                in.receive().release();
                long nowNs = System.nanoTime();
                longestNs = Math.max(longestNs, nowNs - lastNs);
                lastNs = nowNs;
            }
        }

        private void report() {
            log().info("gap " + longestNs / 1e6);
            longestNs = 0;
        }
    }
}
