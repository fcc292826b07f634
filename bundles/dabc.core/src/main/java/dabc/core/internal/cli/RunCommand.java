package dabc.core.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.NodeOptions;
import dabc.core.control.Subcommand;
import dabc.core.internal.node.LocalNode;
import dabc.core.internal.node.RunSequence;
import dabc.core.internal.osgi.Platform;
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

    @Activate
    public RunCommand(@Reference Platform platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws IOException {
        SetupFile setup = SetupFile.read(file, variables, System.getenv());
        if (context.isEmpty() && setup.contexts().size() > 1) {
            List<String> arguments = new ArrayList<>();
            deploy.forEach(folder -> arguments.add("--deploy=" + folder));
            arguments.addAll(List.of("--", file.toString()));
            variables.forEach((name, value) -> arguments.add(name + "=" + value));
            return new ContextProcesses(setup.contexts(), local).run(arguments);
        }
        try (LocalNode node =
                platform.open(setup.context(context), NodeOptions.of(file).deploy(deploy))) {
            ContextProcesses.endWithParent(Thread.currentThread());
            return RunSequence.run(node, false) ? 0 : 1;
        }
    }
}
