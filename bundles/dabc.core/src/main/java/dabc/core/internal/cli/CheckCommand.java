package dabc.core.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.core.internal.check.Findings;
import dabc.core.internal.check.SetupCheck;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.osgi.Platform;
import dabc.core.internal.setup.SetupFile;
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
@DabcName("check")
@CommandLine.Command(
        description = {
            "Check a setup, without touching network, hardware or data files.",
            "The exit code is 1 if there are errors, and 0 if there are only warnings."
        })
public final class CheckCommand implements Subcommand {
    private final Platform platform;

    @Parameters(index = "0", paramLabel = "FILE", description = "The setup file.")
    private Path file = Path.of("");

    @Parameters(index = "1..*", paramLabel = "NAME=VALUE", description = "Overrides a variable of the setup.")
    private Map<String, String> variables = new LinkedHashMap<>();

    @Option(names = "--values", description = "Print each context's settings, and where each came from.")
    private boolean values;

    @Option(names = "--deploy", paramLabel = "DIR", description = "A further folder of plug-ins.")
    private List<Path> deploy = new ArrayList<>();

    @Activate
    public CheckCommand(@Reference Platform platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws InterruptedException {
        platform.deploy(deploy);
        SetupFile setup = SetupFile.read(file, variables, System.getenv());
        SetupCheck check = new SetupCheck(setup, file.toString(), platform.catalog(), platform::classes);
        if (values) {
            check.values().forEach(line -> Terminal.info(printable(line)));
        }
        List<Findings.Finding> findings = check.findings();
        findings.forEach(each -> Terminal.error(
                printable(file + ":" + each.line() + (each.isError() ? ": error: " : ": warning: ") + each.text())));
        long errors = findings.stream().filter(Findings.Finding::isError).count();
        Terminal.info(file + ": " + count(setup.contexts().size(), "context") + ", " + count(errors, "error") + ", "
                + count(findings.size() - errors, "warning"));
        return errors == 0 ? 0 : 1;
    }

    private static String count(long number, String thing) {
        return number + " " + thing + (number == 1 ? "" : "s");
    }

    private static String printable(String text) {
        return text.replaceAll("\\p{Cntrl}", "?");
    }
}
