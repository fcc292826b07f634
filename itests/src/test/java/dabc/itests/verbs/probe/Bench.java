package dabc.itests.verbs.probe;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.core.Counter;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.control.Transition;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** The base of the tests that run {@link InProbe}: nodes on the distribution's bundles, several in one process. */
public abstract class Bench {
    public static final String NEWER_VERBS = "newer-verbs.jar";
    public static final String NEWER_VERSION = "99.0.0";

    /** Only a hang should reach this, even in emulation on a loaded machine. */
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    protected final List<Node> nodes = new ArrayList<>();
    protected final Queue<String> log = new ConcurrentLinkedQueue<>();
    protected final Queue<String> warnings = new ConcurrentLinkedQueue<>();
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    static BundleContext framework() {
        return FrameworkUtil.getBundle(Bench.class).getBundleContext();
    }

    protected static Nodes platform() {
        return framework().getService(framework().getServiceReference(Nodes.class));
    }

    protected static Path home() {
        return Path.of(System.getProperty("dabc.home"));
    }

    /** It is closed after the test. */
    protected final <T extends AutoCloseable> T own(T thing) {
        owned.push(thing);
        return thing;
    }

    protected final NodeOptions logged(NodeOptions options) {
        return options.console(log::add, line -> {
            log.add(line);
            warnings.add(line);
        });
    }

    /** As {@link Nodes#open} does, but with settings of its own: Config Admin holds those of only one node. */
    protected final Node open(NodeOptions options) throws ReflectiveOperationException {
        ClassLoader core = Node.class.getClassLoader();
        Class<?> localNode = core.loadClass("dabc.core.internal.node.LocalNode");
        Method open = Stream.of(localNode.getMethods())
                .filter(method -> method.getName().equals("open") && method.getParameterCount() == 4)
                .findFirst()
                .orElseThrow();
        Node node = (Node) open.invoke(
                null,
                localNode.getMethod("contextOf", NodeOptions.class).invoke(null, options),
                core.loadClass("dabc.core.internal.config.SettingsStore")
                        .getMethod("inMemory")
                        .invoke(null),
                platform().getClass().getMethod("catalog").invoke(platform()),
                logged(options));
        nodes.add(node);
        return own(node);
    }

    /** Makes each transition on all nodes at once. None may have a problem afterwards. */
    protected final void all(Transition... transitions) {
        for (Transition transition : transitions) {
            nodes.stream().map(node -> node.request(transition)).toList().forEach(CompletableFuture::join);
        }
        nodes.forEach(node -> assertThat(node.problem()).isEmpty());
    }

    protected static String read(Node node, String path) {
        return node.parameter(path).orElseThrow().read().text();
    }

    protected static long count(Node node, String path) {
        return ((Counter) node.parameter(path).orElseThrow()).get();
    }

    protected static ConditionFactory patiently() {
        return await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(50))
                .pollInSameThread()
                .dontCatchUncaughtExceptions();
    }

    /** Waits for the condition, but not beyond a node's failure. */
    protected final void until(Callable<Boolean> condition) {
        patiently().until(() -> {
            nodes.forEach(node -> assertThat(node.problem()).isEmpty());
            return condition.call();
        });
    }

    /** What the action prints. */
    protected static String printed(Callable<?> action) throws Exception {
        PrintStream console = System.out;
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        System.setOut(new PrintStream(text, true, StandardCharsets.UTF_8));
        try {
            action.call();
        } finally {
            System.setOut(console);
            console.print(text.toString(StandardCharsets.UTF_8));
        }
        return text.toString(StandardCharsets.UTF_8);
    }

    /** Runs a subcommand in this process, where it must succeed, and gives its output. */
    @SuppressWarnings("unchecked") // Core registers the service with this type.
    protected static String dabc(String... arguments) throws Exception {
        ToIntFunction<String[]> commandLine = framework()
                .getService(framework()
                        .getServiceReferences(ToIntFunction.class, "(dabc.main=true)")
                        .iterator()
                        .next());
        return printed(() -> assertThat(commandLine.applyAsInt(arguments)).isZero());
    }

    /** Runs a tool, which must succeed, and gives its output. */
    protected static String tool(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    /** In the guest: waits until the kernel's count of RDMA objects has this text. */
    protected static void awaitRdmaObjects(String counts) {
        patiently().untilAsserted(() -> assertThat(tool("rdma", "resource")).contains(counts));
    }

    /** The kernel's own objects for management datagrams are all that an unused device has. */
    protected static void awaitNoRdmaObjects() {
        awaitRdmaObjects("pd 1 cq 1 qp 1 cm_id 0 mr 0 ");
    }

    /** For the guest, whose temporary files go with it. */
    protected static Path newFolder() throws IOException {
        return Files.createDirectory(Path.of(System.getProperty("java.io.tmpdir"), "test-" + System.nanoTime()));
    }

    final void end() throws Exception {
        try {
            nodes.stream()
                    .map(node -> node.request(Transition.HALT).exceptionally(failure -> null))
                    .toList()
                    .forEach(CompletableFuture::join);
            for (AutoCloseable thing : owned) {
                thing.close();
            }
        } finally {
            log.forEach(System.out::println);
        }
    }
}
