package dabc.mbs.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.core.Assembly;
import dabc.core.Counter;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Item;
import dabc.core.SetupFunction;
import dabc.core.Values;
import dabc.core.control.ControlRoom;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.control.State;
import dabc.core.control.Subcommand;
import dabc.event.file.FileNames;
import dabc.mbs.Mbs;
import dabc.mbs.internal.module.CombinerModule;
import dabc.mbs.internal.module.GeneratorModule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("demo")
@CommandLine.Command(
        description = {
            "Run a small simulated experiment on this machine, and check its files.",
            "Two generators feed a combiner, which writes LMD files and serves a stream. It prints the address of its control room."
        })
public final class DemoCommand implements Subcommand {
    private static final int SOURCES = 2;
    private static final int SUBEVENTS_PER_SOURCE = 2;
    private static final int EVENTS_PER_SECOND = 5_000;
    private static final double FILE_LIMIT_MB = 8;

    /** Some 500 MB. A demo that is left to run must not fill the disk. */
    private static final double LONGEST_S = 600;

    private final Nodes nodes;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "How long to take data: 60 by default, at most 600. Ctrl-C ends it sooner.")
    private double seconds = 60;

    @Option(names = "--dir", paramLabel = "DIR", description = "Keep the files, in a new folder below this one.")
    private @Nullable Path keepIn;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The stream server's port on 127.0.0.1; a free one by default.")
    private int port;

    private @Nullable Counter built;

    @Activate
    public DemoCommand(@Reference Nodes nodes) {
        this.nodes = nodes;
    }

    @Override
    public Integer call() throws IOException {
        if (!(seconds > 0 && seconds <= LONGEST_S)) {
            throw new DabcException("--seconds must be above 0 and at most 600");
        }
        Path folder = newFolder();
        try {
            boolean well;
            try (Node node = nodes.open(NodeOptions.empty("Demo"))) {
                Optional<ControlRoom> room = nodes.controlRoom();
                SetupFunction experiment = assembly -> assemble(assembly, folder);
                well = room.isPresent()
                        ? runWatched(node, experiment, room.get(), folder)
                        : nodes.run(node, experiment);
            }
            // Ctrl-C ends the run early, but its files are still checked.
            Thread.interrupted();
            return well && check(folder) ? 0 : 1;
        } finally {
            if (keepIn == null) {
                delete(folder);
            }
        }
    }

    /** An operator may stop and start the run from the page. A halt ends the demo. */
    private boolean runWatched(Node node, SetupFunction experiment, ControlRoom room, Path folder) {
        ControlSystem control = nodes.controlSystem();
        try (ControlSystem.NameServer names = control.openNameServer("localhost");
                ControlRoom.Site site = room.open(names.address(), folder);
                ControlSystem.Membership member = control.join(node, names.address())) {
            System.out.println("Control room: " + site.address());
            return nodes.run(node, experiment, () -> member.isHeld() && node.state() == State.READY);
        }
    }

    private Path newFolder() {
        Path parent = keepIn == null ? Path.of(System.getProperty("java.io.tmpdir")) : keepIn;
        try {
            return Files.createTempDirectory(Files.createDirectories(parent), "dabc-demo-");
        } catch (IOException e) {
            throw new DabcException("cannot make a folder in " + parent + ": " + DabcException.describe(e), e);
        }
    }

    private void assemble(Assembly assembly, Path folder) {
        long events = Math.max(1, Math.round(seconds * EVENTS_PER_SECOND));
        for (int i = 0; i < SOURCES; i++) {
            assembly.createModule(
                    GeneratorModule.NAME,
                    "Generator" + i,
                    Values.from(Map.of(
                            "NumSubevents",
                            SUBEVENTS_PER_SOURCE,
                            "FirstProcId",
                            i * SUBEVENTS_PER_SOURCE,
                            "NumEvents",
                            events,
                            "EventsPerSecond",
                            EVENTS_PER_SECOND)));
        }
        Item combiner =
                assembly.createModule(CombinerModule.NAME, "Combiner", Values.from(Map.of("NumInputs", SOURCES)));
        built = (Counter) combiner.parameter("EventsBuilt").orElseThrow();
        for (int i = 0; i < SOURCES; i++) {
            assembly.connect("Generator" + i + "/Output", "Combiner/Input" + i);
        }
        assembly.attach(
                "Combiner/ServerOutput",
                Mbs.SERVER,
                Values.of(Mbs.SERVER_KIND, "Stream")
                        .with(Mbs.SERVER_ADDRESS, "127.0.0.1")
                        .with(Mbs.SERVER_PORT, port));
        assembly.attach(
                "Combiner/FileOutput",
                Mbs.LMD_OUTPUT,
                Values.of(Mbs.FILE_NAME, folder.resolve("demo.lmd").toString())
                        .with(Mbs.FILE_SIZE_LIMIT, FILE_LIMIT_MB));
    }

    private boolean check(Path folder) {
        String pattern = folder.resolve("demo_*.lmd").toString();
        Figures read = Figures.of(List.of(pattern));
        long expected = requireNonNull(built).get();
        System.out.println(
                "\nRead back from " + FileNames.expand(pattern, List.of()).size() + " files"
                        + (keepIn == null ? "" : " in " + folder) + ":\n" + read.text());
        if (read.events() != expected || read.gaps() > 0) {
            System.err.println("FAILED: the combiner built " + expected + " events, but the files hold " + read.events()
                    + " with " + read.gaps() + " gaps");
            return false;
        }
        boolean complete = read.subevents() == expected * SOURCES * SUBEVENTS_PER_SOURCE;
        System.out.println("OK: all " + expected + " simulated events that were built are in the files, in order"
                + (complete ? " and complete." : "; the last lack a source, which Ctrl-C stopped sooner."));
        return true;
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(folder);
    }
}
