package dabc.core;

import dabc.core.control.Node;
import dabc.core.control.RunFunction;
import dabc.core.control.Transition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** A node with a part of each kind, of which one hook misbehaves: source, relay, and a sink that a device makes. */
final class Stage {
    private static final Key<String> FOLDER = Key.ofText("Folder", "", "");
    private static final Map<String, Stage> BY_FOLDER = new ConcurrentHashMap<>();

    final CountDownLatch reached = new CountDownLatch(1);
    final CountDownLatch release = new CountDownLatch(1);
    final Rig.Source source = new Rig.Source();
    final AtomicLong arrived = new AtomicLong();
    private final String hook;
    private final boolean blocks;
    private final Path folder;

    /** @param blocks whether the hook waits for the release, or throws */
    Stage(Path parent, String hook, boolean blocks) throws IOException {
        this.hook = hook;
        this.blocks = blocks;
        folder = Files.createTempDirectory(parent, hook);
        BY_FOLDER.put(folder.toString(), this);
    }

    Rig open(double haltTime, double transitionTimeout) throws IOException {
        return new Rig(
                folder,
                """
                <Run><halttime value='%s'/><transitiontimeout value='%s'/><runfunc value='%s'/></Run>
                <User><Folder value='%s'/></User><Application class='App'/>""".formatted(haltTime, transitionTimeout, hook.equals("runfunc.run") ? "Batch" : "", folder),
                App.class,
                Board.class,
                Batch.class);
    }

    private static Stage of(Node node) {
        return BY_FOLDER.get(node.user(FOLDER));
    }

    private void reach(String name) {
        if (name.equals(hook)) {
            reached.countDown();
            if (!blocks) {
                throw new IllegalStateException("a bug in " + name);
            }
            while (release.getCount() > 0) {
                // Deaf to interrupts, as a driver call is.
                Thread.interrupted();
                LockSupport.parkNanos(10_000_000);
            }
        }
    }

    /** For hooks of the data path, so that they fail in mid-run. */
    private void reachLater(String name) {
        if (arrived.get() > 20) {
            reach(name);
        }
    }

    @DabcName("Batch")
    public static final class Batch implements RunFunction {
        @Override
        public void run(Node node) throws InterruptedException {
            node.perform(Transition.CONFIGURE, Transition.ENABLE, Transition.START);
            of(node).reach("runfunc.run");
        }
    }

    @DabcName("App")
    public static final class App extends Application {
        private void reach(String name) {
            of(node()).reach("application." + name);
        }

        @Override
        public void configure() {
            reach("configure");
        }

        @Override
        public void open() {
            reach("open");
        }

        @Override
        public void assemble(Assembly assembly) {
            Stage stage = of(node());
            reach("assemble");
            assembly.createDevice("Board", "Board", Values.of(FOLDER, node().user(FOLDER)));
            assembly.addModule(stage.source, "Source", Values.NONE);
            assembly.addModule(stage.new Relay(), "Relay", Values.NONE);
            assembly.connect("Source/Output", "Relay/Input");
            assembly.attachDevice("Relay/Output", "Board", Values.NONE);
        }

        @Override
        public void configured(Assembly assembly) {
            reach("configured");
        }

        @Override
        public void enable(Assembly assembly) {
            reach("enable");
        }

        @Override
        public void start() {
            reach("start");
        }

        @Override
        public void stop() {
            reach("stop");
        }

        @Override
        public void halting() {
            reach("halting");
        }

        @Override
        public void halt() {
            reach("halt");
        }

        @Override
        public void close() {
            reach("close");
        }
    }

    @DabcName("Board")
    public static final class Board extends Device {
        private final Setting<String> folder = setting(FOLDER);

        private Stage reach(String name) {
            Stage stage = BY_FOLDER.get(folder.get());
            stage.reach("device." + name);
            return stage;
        }

        @Override
        public void configure() {
            reach("configure");
        }

        @Override
        public Transport createTransport(String port) {
            return reach("createTransport").new Sink();
        }

        @Override
        public void open() {
            reach("open");
        }

        @Override
        public void start() {
            reach("start");
        }

        @Override
        public void stop() {
            reach("stop");
        }

        @Override
        public void close() {
            reach("close");
        }
    }

    private final class Relay extends Rig.Relay {
        private final Timer tick = timer(() -> reachLater("module.timer"));

        @Override
        public void configure() {
            command(Command.of("Poke", ""), arguments -> {
                reach("module.command");
                return Values.NONE;
            });
            reach("module.configure");
        }

        @Override
        public void open() {
            reach("module.open");
        }

        @Override
        public void start() {
            tick.every(Duration.ofMillis(5));
            reach("module.start");
        }

        @Override
        public void process() throws Exception {
            reachLater("module.process");
            super.process();
        }

        @Override
        public void stop() {
            reach("module.stop");
        }

        @Override
        public boolean finish() {
            reach("module.finish");
            return true;
        }

        @Override
        public void close() {
            reach("module.close");
        }
    }

    /** It takes its time, so that the queues are full whenever the halt comes, and many nodes fit on one core. */
    private final class Sink extends Transport {
        private final InputPort in = fromModule();

        @Override
        public boolean blocks() {
            return true;
        }

        @Override
        public void configure() {
            reach("transport.configure");
        }

        @Override
        public void open() {
            reach("transport.open");
        }

        @Override
        public void start() {
            reach("transport.start");
        }

        @Override
        public void process() {
            reachLater("transport.process");
            if (in.canReceive()) {
                in.receive().release();
                arrived.incrementAndGet();
                LockSupport.parkNanos(2_000_000);
            }
        }

        @Override
        public void endOfBatch() {
            reachLater("transport.endOfBatch");
        }

        @Override
        public void stop() {
            reach("transport.stop");
        }

        @Override
        public boolean finish() {
            reach("transport.finish");
            return true;
        }

        @Override
        public void close() {
            reach("transport.close");
        }
    }
}
