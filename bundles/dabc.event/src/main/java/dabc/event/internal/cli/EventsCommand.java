package dabc.event.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcName;
import dabc.core.control.Nodes;
import dabc.core.control.Subcommand;
import dabc.event.internal.file.Formats;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("events")
@CommandLine.Command(description = "Count, print, merge, recover or replay events of any format.")
public final class EventsCommand implements Subcommand {
    static final int INTERRUPTED = 130;

    private final Nodes nodes;
    private @Nullable CommandSpec spec;

    @Activate
    public EventsCommand(@Reference Nodes nodes) {
        this.nodes = nodes;
    }

    @Spec
    void setSpec(CommandSpec own) {
        spec = own;
        addSubcommands(own, () -> Formats.deployed(nodes), nodes);
    }

    /** @param formats asked only when a subcommand runs, since that starts bundles */
    public static void addSubcommands(CommandSpec parent, Supplier<Formats> formats, Nodes nodes) {
        parent.addSubcommand("info", new CommandLine(new InfoCommand(formats)));
        parent.addSubcommand("dump", new CommandLine(new DumpCommand(formats)));
        parent.addSubcommand("merge", new CommandLine(new MergeCommand(formats)));
        parent.addSubcommand("recover", new CommandLine(new RecoverCommand(formats)));
        parent.addSubcommand("serve", new CommandLine(new ServeCommand(formats, nodes)));
    }

    @Override
    public Integer call() {
        CommandLine line = requireNonNull(spec).commandLine();
        throw new CommandLine.ParameterException(
                line, "say which of " + String.join(", ", line.getSubcommands().keySet()));
    }
}
