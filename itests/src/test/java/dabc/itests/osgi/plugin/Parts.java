package dabc.itests.osgi.plugin;

import dabc.core.Application;
import dabc.core.Assembly;
import dabc.core.AsyncModule;
import dabc.core.Buffer;
import dabc.core.Command;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.Gauge;
import dabc.core.InputPort;
import dabc.core.Key;
import dabc.core.Log;
import dabc.core.OutputPort;
import dabc.core.SyncModule;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.mbs.EventReader;
import dabc.mbs.EventWriter;
import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

/** The classes of a plug-in that the tests pack in many versions. Its manifest can order a fault. */
public final class Parts {
    private Parts() {}

    private static Bundle bundle() {
        return FrameworkUtil.getBundle(Parts.class);
    }

    private static Gauge<String> version() {
        return new Gauge<>("Version" + bundle().getVersion().getMajor(), "", "", "");
    }

    private static void failIfOrdered(String hook) {
        if (hook.equals(bundle().getHeaders().get("Fail-In"))) {
            throw new DabcException("a bug in " + hook);
        }
    }

    private static void sleepIfOrdered(String hook, Log log) throws InterruptedException {
        if (String.valueOf(bundle().getHeaders().get("Sleep-In")).contains(hook)) {
            log.warn("Sleeping in " + hook);
            Thread.sleep(3_600_000);
        }
    }

    /** As a physicist writes it: it holds half-read and half-written buffers, and has no saveState. */
    public static final class Filter extends AsyncModule {
        private final EventReader reader = new EventReader(input("Input"));
        private final EventWriter writer =
                new EventWriter(pool("Small", Key.ofInt("BufferSize", 1000, "")), output("Output", 2));
        private final Counter passed = counter("Passed", "", "");

        @Override
        public void configure() {
            publish(version());
            setting(Key.ofInt("Cut", 0, "").live());
            if ("ports".equals(bundle().getHeaders().get("Fail-In"))) {
                output("Rejected");
            }
            failIfOrdered("configure");
        }

        @Override
        public void start() {
            failIfOrdered("start");
        }

        @Override
        public void process() {
            while (reader.hasEvent() && writer.copy(reader.event())) {
                reader.consume();
                passed.increment();
            }
        }

        @Override
        public boolean finish() throws InterruptedException {
            writer.flush();
            sleepIfOrdered("module.finish", log());
            return true;
        }

        @Override
        public void close() throws InterruptedException {
            sleepIfOrdered("module.close", log());
        }
    }

    /** Blocks, and hands a count over. */
    public static final class Tally extends SyncModule {
        private final InputPort in = input("Input");
        private final OutputPort out = output("Output");
        private volatile long events;

        @Override
        public void configure() {
            publish(version());
            command(Command.of("Count", ""), arguments -> Values.from(Map.of("events", events)));
        }

        @Override
        public void mainLoop() {
            while (true) {
                Buffer buffer = receive(in);
                events += buffer.events();
                send(out, buffer);
            }
        }

        @Override
        public Map<String, Object> saveState() {
            return Map.of("events", events);
        }

        @Override
        public void restoreState(Map<String, Object> state) {
            events = (Long) state.get("events");
        }
    }

    public static final class Drain extends Transport {
        private final InputPort in = fromModule();

        @Override
        public void process() {
            while (in.canReceive()) {
                in.receive().release();
            }
        }
    }

    public static final class Experiment extends Application {
        @Override
        public void halting() throws InterruptedException {
            sleepIfOrdered("application.halting", log());
        }

        @Override
        public void stop() throws InterruptedException {
            sleepIfOrdered("application.stop", log());
        }

        @Override
        public void configure() {
            publish(version());
            setting(Key.ofText("Target", "", ""));
        }

        @Override
        public void assemble(Assembly assembly) {}
    }
}
