package dabc.mbs.internal.cli;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcName;
import dabc.core.control.Nodes;
import dabc.core.control.Subcommand;
import dabc.event.EventFormat;
import dabc.event.file.EventTools;
import dabc.mbs.Mbs;
import java.util.ListResourceBundle;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Spec;

/** {@code dabc events} for MBS alone. */
@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("lmd")
@CommandLine.Command(description = "Count, print, merge, recover or replay the events of LMD files and MBS servers.")
public final class LmdCommand implements Subcommand {
    private final EventFormat format;
    private final Nodes nodes;
    private CommandLine.Model.@Nullable CommandSpec spec;

    @Activate
    public LmdCommand(
            @Reference Nodes nodes,
            @Reference(target = "(" + DabcName.PROPERTY + "=" + EventFormat.PREFIX + Mbs.FORMAT + ")")
                    EventFormat format) {
        this.format = format;
        this.nodes = nodes;
    }

    @Spec
    void setSpec(CommandLine.Model.CommandSpec own) {
        spec = own;
        new EventTools(format).addSubcommands(own, nodes);
        own.subcommands().forEach((name, line) -> line.setResourceBundle(new Help(name)));
    }

    /** The help that differs from that of {@code dabc events}. */
    private static final class Help extends ListResourceBundle {
        private final String subcommand;

        Help(String subcommand) {
            this.subcommand = subcommand;
        }

        @Override
        protected Object[][] getContents() {
            Object[] files = {"files", "LMD files, which may have * and ?."};
            if (subcommand.equals("serve")) {
                return new Object[][] {
                    files,
                    {
                        "usage.description",
                        "Replay files as an MBS server. It waits for a client, and ends when every event has gone out."
                    }
                };
            }
            return new Object[][] {
                files,
                {
                    "sources",
                    "LMD files, which may have * and ?, or a server:%nmbs://HOST[:PORT]/Transport or mbs://HOST[:PORT]/Stream."
                }
            };
        }
    }

    @Override
    public Integer call() {
        CommandLine line = requireNonNull(spec).commandLine();
        throw new CommandLine.ParameterException(
                line, "say which of " + String.join(", ", line.getSubcommands().keySet()));
    }
}
