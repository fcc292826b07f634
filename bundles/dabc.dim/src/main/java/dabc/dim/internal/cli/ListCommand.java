package dabc.dim.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.dim.DimClient;
import dabc.dim.DimEntry;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dim list")
@CommandLine.Command(description = "List DIM names, with their kinds and formats.")
public final class ListCommand extends Tool {
    @Parameters(arity = "0..1", paramLabel = "PATTERN", description = "A name with *; by default all.")
    private String pattern = "*";

    @Override
    void run(DimClient client) throws ExecutionException, InterruptedException {
        for (DimEntry entry : client.browse(pattern, timeout()).get()) {
            System.out.println(printable(
                    entry.name() + "\t" + entry.kind().name().toLowerCase(Locale.ROOT) + "\t" + entry.format()));
        }
    }
}
