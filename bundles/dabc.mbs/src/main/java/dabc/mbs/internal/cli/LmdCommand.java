package dabc.mbs.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcName;
import dabc.core.control.Nodes;
import dabc.core.control.Subcommand;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Spec;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("lmd")
@CommandLine.Command(
        description = "Count, print, merge, recover or replay the events of LMD files and MBS servers.",
        subcommands = {InfoCommand.class, DumpCommand.class, MergeCommand.class, RecoverCommand.class})
public final class LmdCommand implements Subcommand {
    static final int INTERRUPTED = 130;

    private final Nodes nodes;
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Activate
    public LmdCommand(@Reference Nodes nodes) {
        this.nodes = nodes;
    }

    @Spec
    void setSpec(CommandLine.Model.CommandSpec own) {
        spec = own;
        own.addSubcommand("serve", new CommandLine(new ServeCommand(nodes)));
    }

    @Override
    public Integer call() {
        CommandLine line = requireNonNull(spec).commandLine();
        throw new CommandLine.ParameterException(
                line, "say which of " + String.join(", ", line.getSubcommands().keySet()));
    }
}
