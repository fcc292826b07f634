package dabc.shell.internal;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.control.RemoteNodes;
import dabc.core.control.Subcommand;
import dabc.core.control.Transition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("shell")
@CommandLine.Command(
        description = {
            "Open a setup as a Halted node, and command it from a shell; or attach to running nodes.",
            "From a pipe each line runs as it arrives, and the exit code is 1 if any failed. At the end the node halts."
        })
public final class ShellCommand implements Subcommand {
    private final BundleContext bundleContext;
    private final Nodes nodes;

    @Parameters(index = "0", arity = "0..1", paramLabel = "FILE", description = "The setup file.")
    private @Nullable Path file;

    @Option(
            names = "--dim",
            arity = "0..1",
            paramLabel = "HOST[:PORT]",
            description = "Without a file, attach to the nodes of this name server; with one, join it."
                    + " The address is by default DIM_DNS_NODE.")
    private @Nullable String dim;

    @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "Overrides a variable of the setup.")
    private Map<String, String> variables = new LinkedHashMap<>();

    @Option(
            names = "--context",
            paramLabel = "NAME",
            description = "The context, by name or number, if there are several.")
    private String context = "";

    @Option(names = "--deploy", paramLabel = "DIR", description = "A further folder of plug-ins to watch.")
    private List<Path> deploy = new ArrayList<>();

    @Activate
    public ShellCommand(BundleContext bundleContext, @Reference Nodes nodes) {
        this.bundleContext = bundleContext;
        this.nodes = nodes;
    }

    @Override
    public Integer call() throws IOException, BundleException {
        if (file != null) {
            return open(file);
        }
        if (dim == null && System.getenv("DIM_DNS_NODE") == null) {
            throw new DabcException("name a setup file, or the name server of running nodes with --dim");
        }
        try (RemoteNodes remote = nodes.controlSystem().attach(dim == null ? "" : dim)) {
            Selection selection = new Selection(remote, context);
            try (Console console = Console.open();
                    Shell shell = new Shell(bundleContext, nodes, console, selection, selection.verbs())) {
                return shell.run(new CompletableFuture<>()) ? 0 : 1;
            }
        }
    }

    private int open(Path setup) throws IOException, BundleException {
        try (Console console = Console.open();
                Node node = nodes.open(NodeOptions.of(setup)
                        .context(context)
                        .variables(variables)
                        .deploy(deploy)
                        .console(console::info, console::error));
                ControlSystem.Membership unused =
                        dim == null ? null : nodes.controlSystem().join(node, dim)) {
            Target target = new LocalTarget(node);
            boolean well;
            try (Shell shell = new Shell(bundleContext, nodes, console, () -> target, List.of())) {
                well = shell.run(node.shutdownRequested());
            }
            well &= node.problem().isEmpty();
            node.request(Transition.HALT).join();
            return well && node.problem().isEmpty() ? 0 : 1;
        }
    }
}
