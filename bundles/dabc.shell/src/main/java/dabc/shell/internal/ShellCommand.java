package dabc.shell.internal;

import dabc.core.DabcName;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.core.control.Subcommand;
import dabc.core.control.Transition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
            "Open a setup as a Halted node, and command it from a shell.",
            "From a pipe each line runs as it arrives, and the exit code is 1 if any failed. At the end the node halts."
        })
public final class ShellCommand implements Subcommand {
    private final BundleContext bundleContext;
    private final Nodes nodes;

    @Parameters(index = "0", paramLabel = "FILE", description = "The setup file.")
    private Path file = Path.of("");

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
        try (Console console = Console.open();
                Node node = nodes.open(NodeOptions.of(file)
                        .context(context)
                        .variables(variables)
                        .deploy(deploy)
                        .console(console::info, console::error))) {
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
