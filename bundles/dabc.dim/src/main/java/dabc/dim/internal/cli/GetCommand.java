package dabc.dim.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.dim.DimClient;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dim get")
@CommandLine.Command(description = "Print the values of DIM services.")
public final class GetCommand extends Tool {
    @Parameters(
            arity = "1..*",
            paramLabel = "NAME",
            description = "A service; with several, or *, names are printed too.")
    private List<String> patterns = new ArrayList<>();

    @Override
    void run(DimClient client) throws ExecutionException, InterruptedException {
        for (String pattern : patterns) {
            boolean alone = patterns.size() == 1 && !pattern.contains("*");
            for (String name : services(client, pattern)) {
                System.out.println((alone ? "" : printable(name) + " = ")
                        + textOf(client.get(name, timeout()).get()));
            }
        }
    }
}
