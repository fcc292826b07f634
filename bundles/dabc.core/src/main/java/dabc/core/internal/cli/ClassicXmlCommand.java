package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.control.Subcommand;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.setup.SetupFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;

/** {@code dabc_xml}, with the original's arguments and exit codes. It only prints. */
@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dabc_xml")
@CommandLine.Command(
        hidden = true,
        customSynopsis = "dabc_xml FILE [-id N] [-dim | -sctrl] [-workdir DIR] [-conn TEXT] QUESTION...",
        description = {
            "Answer a launch script's questions about a setup. Options act from left to right.",
            "  -number       how many contexts there are",
            "  -nodename     the host of the context that -id chose",
            "  -contextname  its name",
            "  -mode MODE    the command for test, copy, start, run, conn, stop or kill",
            "The exit code is 5 if there is no answer, and 7 for a bad file or mode."
        })
public final class ClassicXmlCommand implements Subcommand {
    private static final int NO_RESULT = 5;
    private static final int BAD_INPUT = 7;
    private static final Key<Integer> ID = Key.ofInt("-id", 0, "").atLeast(0).required();

    // The order matters, so the arguments are read by hand.
    @CommandLine.Unmatched
    private List<String> arguments = new ArrayList<>();

    private int id;
    private String control = "";
    private String workDir = "";
    private String connection = "";

    @Override
    public Integer call() {
        Iterator<String> rest = arguments.iterator();
        String file = next(rest, "SetupRoc.xml");
        try {
            SetupFile setup = SetupFile.read(Path.of(file), Map.of(), System.getenv());
            while (rest.hasNext()) {
                if (!act(rest.next(), rest, setup, file)) {
                    return NO_RESULT;
                }
            }
            return 0;
        } catch (DabcException e) {
            Terminal.error("dabc_xml: " + DabcException.describe(e));
            return BAD_INPUT;
        }
    }

    private static String next(Iterator<String> rest, String otherwise) {
        return rest.hasNext() ? rest.next() : otherwise;
    }

    private boolean act(String option, Iterator<String> rest, SetupFile setup, String file) {
        switch (option) {
            case "-dim", "-sctrl" -> control = option;
            case "-id" -> id = ID.parse(next(rest, ""));
            case "-workdir" -> workDir = next(rest, "");
            case "-conn" -> connection = next(rest, "");
            case "-number" -> Terminal.info(Integer.toString(setup.contexts().size()));
            case "-mode" -> Terminal.info(launchLines(file).of(next(rest, "start")));
            case "-nodename", "-contextname" -> {
                if (id >= setup.contexts().size()) {
                    Terminal.error("dabc_xml: " + file + " has no context " + id);
                    return false;
                }
                SetupContext context =
                        setup.contexts().get(id).renumbered(id, setup.contexts().size());
                Terminal.info(option.equals("-nodename") ? context.host() : context.name());
            }
            default -> Terminal.error("dabc_xml: ignoring " + option);
        }
        return true;
    }

    private LaunchLines launchLines(String file) {
        SetupFile setup = SetupFile.read(
                Path.of(file), workDir.isEmpty() ? Map.of() : Map.of("DABCWORKDIR", workDir), System.getenv());
        if (id >= setup.contexts().size()) {
            throw new DabcException(file + " has no context " + id);
        }
        return new LaunchLines(setup.contexts().get(id), file, control, workDir, connection);
    }
}
