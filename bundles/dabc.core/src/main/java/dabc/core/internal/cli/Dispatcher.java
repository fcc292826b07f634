package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.Patience;
import dabc.core.control.Subcommand;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.osgi.Platform;
import dabc.core.internal.osgi.ServiceCatalog;
import dabc.core.internal.tree.Nearest;
import java.nio.channels.ClosedByInterruptException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import picocli.CommandLine;

/**
 * The command line. The launcher finds it by its property, calls it with the process's arguments, and runs it at a
 * second Ctrl-C. They share only the JDK's types.
 */
@Component(service = ToIntFunction.class, property = "dabc.main=true")
public final class Dispatcher implements ToIntFunction<String[]>, Runnable {
    private static final int USAGE = 2;
    private static final int INTERRUPTED = 130;

    /** A component named {@code lmd dump:roc} is a service for the command {@code lmd dump}. */
    private static final String EXTENDS = ":";

    private final Platform platform;
    private final ServiceCatalog catalog;
    private final String version;

    @Activate
    public Dispatcher(BundleContext context, @Reference Platform platform) {
        this.platform = platform;
        catalog = platform.catalog();
        version = "DABC for Java " + context.getBundle().getVersion();
    }

    @Override
    public void run() {
        platform.forceHalt();
    }

    @Override
    public int applyAsInt(String[] all) {
        boolean trace = all.length > 0 && all[0].equals("--stacktrace");
        List<String> arguments = List.of(all).subList(trace ? 1 : 0, all.length);
        try {
            // A bad value is named here, before the classes that read it as they load.
            Patience.factor();
            return dispatch(arguments, trace);
        } catch (DabcException e) {
            return report(e, trace);
        }
    }

    private int dispatch(List<String> arguments, boolean trace) {
        String name = arguments.isEmpty() ? "" : arguments.get(0);
        if (name.equals("--version") || name.equals("-V")) {
            Terminal.info(version);
            return 0;
        }
        if (name.equals("help") && arguments.size() > 1) {
            return dispatch(
                    Stream.concat(arguments.stream().skip(1), Stream.of("--help"))
                            .toList(),
                    trace);
        }
        if (Set.of("", "help", "--help", "-h").contains(name)) {
            (name.isEmpty() ? System.err : System.out).print(usage());
            return name.isEmpty() ? USAGE : 0;
        }
        List<String> nested = catalog.declaredWithPrefix(name + " ").stream()
                .filter(each -> !each.contains(EXTENDS))
                .toList();
        String twoWords = arguments.size() > 1 ? name + " " + arguments.get(1) : "";
        if (nested.contains(twoWords)) {
            return run(twoWords, List.of(), arguments.subList(2, arguments.size()), trace);
        }
        if (!catalog.isDeclared(name) && nested.isEmpty()) {
            Terminal.error(
                    "dabc: unknown command " + name + Nearest.hint(name, subcommands()) + " (dabc --help lists them)");
            return USAGE;
        }
        return run(name, nested, arguments.subList(1, arguments.size()), trace);
    }

    /** The nested commands are made only so that help and error messages name them. */
    private int run(String name, List<String> nested, List<String> arguments, boolean trace) {
        catalog.startDeclaring(name + EXTENDS, Terminal::error);
        List<Catalog.Lease<Subcommand>> leases = new ArrayList<>();
        Function<String, CommandLine> lineOf = each -> {
            Catalog.Lease<Subcommand> lease = catalog.create(Subcommand.class, each);
            leases.add(lease);
            return new CommandLine(lease.instance());
        };
        try {
            CommandLine line = catalog.isDeclared(name) ? lineOf.apply(name) : new CommandLine(new Group());
            for (String each : nested) {
                String word = each.substring(name.length() + 1);
                if (!line.getSubcommands().containsKey(word)) {
                    line.addSubcommand(word, lineOf.apply(each));
                }
            }
            return prepared(line, name, trace).execute(arguments.toArray(String[]::new));
        } finally {
            leases.forEach(Catalog.Lease::close);
        }
    }

    /** The first word of nested commands, if no bundle has a command of that name. */
    @CommandLine.Command(synopsisSubcommandLabel = "COMMAND")
    private static final class Group {}

    private static CommandLine prepared(CommandLine line, String name, boolean trace) {
        line.setCommandName(name.startsWith("dabc_") ? name : "dabc " + name);
        addHelp(line);
        // A file name that begins with @ is a file name.
        line.setExpandAtFiles(false);
        line.setCaseInsensitiveEnumValuesAllowed(true);
        line.setExecutionExceptionHandler((failure, where, parsed) -> report(failure, trace));
        line.setParameterExceptionHandler((failure, arguments) -> {
            String command = failure.getCommandLine().getCommandSpec().qualifiedName();
            Terminal.error(command + ": " + failure.getMessage() + " (see " + command + " --help)");
            return USAGE;
        });
        return line;
    }

    private static void addHelp(CommandLine line) {
        line.getCommandSpec()
                .addOption(CommandLine.Model.OptionSpec.builder("-h", "--help")
                        .usageHelp(true)
                        .description("Show this help.")
                        .build());
        line.getSubcommands().values().stream().distinct().forEach(Dispatcher::addHelp);
    }

    private static int report(Exception failure, boolean trace) {
        Terminal.status("");
        if (failure instanceof InterruptedException || failure instanceof ClosedByInterruptException) {
            return INTERRUPTED;
        }
        Terminal.error("dabc: " + DabcException.describe(failure));
        if (trace) {
            failure.printStackTrace(System.err);
        }
        return 1;
    }

    private List<String> subcommands() {
        return catalog.names(Subcommand.class, Terminal::error);
    }

    private String usage() {
        StringBuilder text = new StringBuilder(version + "\nUsage: dabc [--stacktrace] COMMAND [ARGUMENTS]\n\n");
        for (String name : subcommands()) {
            if (name.contains(" ") && catalog.isDeclared(name.substring(0, name.indexOf(' ')))) {
                continue; // The help of its first word lists it.
            }
            try (Catalog.Lease<Subcommand> subcommand = catalog.create(Subcommand.class, name)) {
                CommandLine.Command about = subcommand.instance().getClass().getAnnotation(CommandLine.Command.class);
                if (about != null && !about.hidden()) {
                    text.append(String.format(
                            "  %-12s%s%n", name, about.description().length == 0 ? "" : about.description()[0]));
                }
            }
        }
        return text.append("\nEvery command has --help.\n").toString();
    }
}
