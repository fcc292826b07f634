package dabc.core.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.NodeOptions;
import dabc.core.control.Subcommand;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.osgi.Platform;
import dabc.core.internal.runs.Bookkeeper;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("run")
@CommandLine.Command(
        description = {
            "Run a setup until its data ends or Ctrl-C halts it.",
            "A setup with several contexts gets one process for each."
        })
public final class RunCommand implements Subcommand {
    private final Platform platform;

    @Parameters(index = "0", paramLabel = "FILE", description = "The setup file.")
    private Path file = Path.of("");

    @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "Overrides a variable of the setup.")
    private Map<String, String> variables = new LinkedHashMap<>();

    @Option(names = "--context", paramLabel = "NAME", description = "Run only this context, given by name or number.")
    private String context = "";

    @Option(names = "--local", description = "Run every context on this machine, whatever its host.")
    private boolean local;

    @Option(names = "--deploy", paramLabel = "DIR", description = "A further folder of plug-ins to watch.")
    private List<Path> deploy = new ArrayList<>();

    @Option(
            names = "--dim",
            paramLabel = "HOST[:PORT]",
            description = "Join this DIM name server, and stay Halted until commanded. By default DIM_DNS_NODE;"
                    + " without either, a name server of its own is started on loopback.")
    private String dim = System.getenv().getOrDefault("DIM_DNS_NODE", "").strip();

    @Option(names = "--run", description = "With a name server: start without waiting for a command.")
    private boolean run;

    /** The name server that the parent process has embedded. */
    @Option(names = "--embedded", hidden = true)
    private String embedded = "";

    @Activate
    public RunCommand(@Reference Platform platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws IOException {
        SetupFile setup = SetupFile.read(file, variables, System.getenv());
        if (local) {
            setup.moveToThisMachine();
        }
        try (Control control = new Control(platform)) {
            return context.isEmpty() && setup.contexts().size() > 1
                    ? runAll(setup, control)
                    : runOne(setup.context(context), control);
        }
    }

    private int runAll(SetupFile setup, Control control) throws IOException {
        ContextProcesses processes = new ContextProcesses(setup.contexts(), dim.isEmpty());
        Terminal.neverBlock();
        platform.onForcedHalt(processes::forceHalt);
        List<String> arguments = new ArrayList<>();
        deploy.forEach(folder -> arguments.add("--deploy=" + folder));
        if (local) {
            arguments.add("--local");
        }
        if (run) {
            arguments.add("--run");
        }
        if (dim.isEmpty()) {
            control.embed(Terminal::info).ifPresent(address -> arguments.add("--embedded=" + address));
        } else {
            arguments.add("--dim=" + dim);
        }
        arguments.addAll(List.of("--", file.toString()));
        variables.forEach((name, value) -> arguments.add(name + "=" + value));
        return processes.run(arguments);
    }

    private int runOne(SetupContext chosen, Control control) {
        try (LocalNode node = platform.open(chosen, NodeOptions.of(file).deploy(deploy))) {
            boolean attended = !dim.isEmpty() && node.isControlled();
            if (attended) {
                control.join(node, dim);
            } else if (!embedded.isEmpty()) {
                control.join(node, embedded);
            } else if (node.isControlled()) {
                control.embedFor(node);
            }
            ParentProcess.obey(
                    Thread.currentThread(), Bookkeeper.isWorker(node) && node.id() != 0, platform::forceHalt);
            return control.drive(node, run || !attended, attended) ? 0 : 1;
        }
    }
}
