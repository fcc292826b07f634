package dabc.core.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.core.internal.describe.ClassSurvey;
import dabc.core.internal.describe.ClassText;
import dabc.core.internal.describe.Description;
import dabc.core.internal.osgi.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("describe")
@CommandLine.Command(description = "List the classes, or show the settings, parameters and commands of some.")
public final class DescribeCommand implements Subcommand {
    private static final String INTRODUCTION = """
            # Parameter reference

            `dabc describe --markdown > docs/parameters.md` writes this page from the declarations in the code.

            A setting changes only while Halted, unless it is *live*. Parameters are only read. A transport's settings
            stand on its port. Each class is shown with its default settings: ports and parameters that are numbered,
            such as `Input0`, repeat as its settings say.
            """;

    private final Platform platform;

    @Parameters(paramLabel = "CLASS", description = "A class, such as mbs::CombinerModule.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--markdown", description = "Print tables in Markdown; without a CLASS, the whole reference.")
    private boolean markdown;

    @Option(names = "--deploy", paramLabel = "DIR", description = "A further folder of plug-ins.")
    private List<Path> deploy = new ArrayList<>();

    @Activate
    public DescribeCommand(@Reference Platform platform) {
        this.platform = platform;
    }

    @Override
    public Integer call() throws InterruptedException {
        platform.deploy(deploy);
        if (names.isEmpty() && !markdown) {
            platform.classes().forEach(System.out::println);
            return 0;
        }
        ClassSurvey survey = new ClassSurvey(platform.catalog());
        List<Description> all = new ArrayList<>(names.isEmpty() ? survey.framework() : List.of());
        for (String name : names.isEmpty() ? platform.classes() : names) {
            all.addAll(survey.of(name));
        }
        System.out.print(
                markdown ? (names.isEmpty() ? INTRODUCTION : "") + ClassText.markdown(all) : ClassText.plain(all));
        return 0;
    }
}
