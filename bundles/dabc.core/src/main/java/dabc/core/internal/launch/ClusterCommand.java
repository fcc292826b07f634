package dabc.core.internal.launch;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.core.internal.check.UnusedOverrides;
import dabc.core.internal.config.Scope;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.node.LauncherKeys;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("cluster")
@CommandLine.Command(
        description = {
            "Start, stop, kill, test or look at a setup on its hosts, by ssh or Slurm.",
            "Without --dim, start adds a name server on the first context's host, and the setup runs at once. Starting"
                    + " again starts only what does not run. Give the same FILE and options each time."
        })
public final class ClusterCommand implements Subcommand {
    private static final int USUAL_DNS_PORT = 2505;
    private static final int ID_DIGITS = 12;

    enum Action {
        START,
        STOP,
        KILL,
        TEST,
        STATUS
    }

    @Parameters(index = "0", paramLabel = "ACTION", description = "start, stop, kill, test or status.")
    private Action action = Action.STATUS;

    @Parameters(index = "1", paramLabel = "FILE", description = "The setup file.")
    private Path file = Path.of("");

    @Parameters(index = "2..*", paramLabel = "NAME=VALUE", description = "Overrides a variable of the setup.")
    private Map<String, String> variables = new LinkedHashMap<>();

    @Option(
            names = "--dim",
            arity = "0..1",
            fallbackValue = "",
            paramLabel = "HOST[:PORT]",
            description = "Join this name server, by default DIM_DNS_NODE, and stay Halted until commanded.")
    private @Nullable String dim;

    @Option(names = "--run", description = "With --dim: start the run anyway.")
    private boolean run;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The port of the setup's own name server; DIM_DNS_PORT or 2505.")
    private int port;

    @Option(names = "--context", paramLabel = "NAME", description = "Only this context, given by name or number.")
    private String only = "";

    @Option(names = "--local", description = "Every context on this machine, whatever its host.")
    private boolean local;

    @Option(names = "--ssh-config", paramLabel = "FILE", description = "Give ssh this file in place of ~/.ssh/config.")
    private @Nullable Path sshConfig;

    @Option(names = "--slurm", description = "Make the contexts the tasks of one Slurm job.")
    private boolean slurm;

    @Option(
            names = "--sbatch",
            paramLabel = "OPTION",
            description = "An option for sbatch, as in --sbatch=--partition=daq.")
    private List<String> sbatch = new ArrayList<>();

    @Option(names = "--verbose", description = "Show the scripts that are run.")
    private boolean verbose;

    @Override
    public Integer call() throws IOException, InterruptedException {
        SetupFile setup = SetupFile.read(file, variables, System.getenv());
        if (action == Action.START || action == Action.TEST) {
            // The nodes warn too, but into files on their hosts.
            UnusedOverrides.warnings(setup).forEach(warning -> Terminal.error("dabc: warning: " + warning));
        }
        // The same file by another path is the same setup.
        Path real = file.toRealPath();
        String setupId = UUID.nameUUIDFromBytes(real.toString().getBytes(StandardCharsets.UTF_8))
                .toString()
                .replace("-", "")
                .substring(0, ID_DIGITS);
        List<Task> tasks = tasks(setup, real, setupId);
        if (slurm) {
            if (!only.isEmpty()) {
                throw new DabcException("a Slurm job holds the whole setup, so --context cannot go with --slurm");
            }
            SlurmJob job = new SlurmJob(setupId, tasks, local, sbatch);
            return switch (action) {
                case START -> job.start();
                case STOP, KILL -> job.end(action == Action.KILL);
                case TEST -> job.test();
                case STATUS -> job.status();
            };
        }
        List<Task> nodes = tasks.stream().filter(task -> !task.isNameServer()).toList();
        List<Task> servers = tasks.stream().filter(Task::isNameServer).toList();
        return switch (action) {
            case START -> onHosts(servers, Task::start) == 0 ? onHosts(nodes, Task::start) : 1;
            case STOP, KILL -> Math.max(onHosts(nodes, this::ending), onHosts(servers, this::ending));
            case TEST -> onHosts(nodes, Task::test);
            case STATUS -> onHosts(tasks, Task::status);
        };
    }

    private String ending(Task task) {
        return task.end(action == Action.KILL);
    }

    private int onHosts(List<Task> tasks, Function<Task, String> script) throws InterruptedException {
        if (verbose) {
            tasks.forEach(task -> Terminal.info("# " + task.name + "\n" + script.apply(task)));
        }
        return new Hosts(local, sshConfig).run(tasks, script);
    }

    private List<Task> tasks(SetupFile setup, Path real, String setupId) throws InterruptedException {
        List<SetupContext> members =
                setup.contexts().stream().filter(SetupContext::isControlled).toList();
        List<Task> tasks = new ArrayList<>();
        String own = "";
        if (dim == null && members.size() > 1) {
            SetupContext first = members.get(0);
            int chosen = port == 0 ? dnsPort(first) : port;
            String portText = Integer.toString(chosen == 0 ? USUAL_DNS_PORT : chosen);
            boolean secluded = local || members.stream().allMatch(member -> Hosts.isLoopback(member.host()));
            String host = secluded ? "127.0.0.1" : Hosts.isLoopback(first.host()) ? Hosts.ownName() : first.host();
            own = host + ":" + portText;
            if (only.isEmpty()) {
                tasks.add(Task.nameServer(
                        first, real, setupId, List.of("--address", secluded ? host : "0.0.0.0", "--port", portText)));
            }
        }
        for (SetupContext context : only.isEmpty() ? setup.contexts() : List.of(setup.context(only))) {
            List<String> options = new ArrayList<>(local ? List.of("--local") : List.of());
            String server = dim == null || action != Action.START ? own : nameServer(context, dim);
            if (context.isControlled() && !server.isEmpty()) {
                options.add("--dim=" + server);
                options.addAll(run || dim == null ? List.of("--run") : List.of());
            }
            tasks.add(Task.node(context, real, setupId, options, variables));
        }
        return tasks;
    }

    private static int dnsPort(SetupContext context) {
        int inherited = LauncherKeys.DNS_PORT.parse(System.getenv().getOrDefault("DIM_DNS_PORT", ""));
        return Task.runKeys(context).get(LauncherKeys.DNS_PORT.withDefault(inherited));
    }

    static String nameServer(SetupContext context, String given) {
        if (!given.isEmpty() || !context.isControlled()) {
            return given;
        }
        Scope keys = Task.runKeys(context);
        String node = keys.get(LauncherKeys.DNS_NODE.withDefault(System.getenv().getOrDefault("DIM_DNS_NODE", "")));
        if (node.isEmpty()) {
            throw keys.problem("--dim needs a host, or DIM_DNS_NODE in <Run> or in the environment");
        }
        return dnsPort(context) == 0 || node.contains(":") ? node : node + ":" + dnsPort(context);
    }
}
