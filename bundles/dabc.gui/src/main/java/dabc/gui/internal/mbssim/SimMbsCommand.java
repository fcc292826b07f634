package dabc.gui.internal.mbssim;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.control.Nodes;
import dabc.core.control.Subcommand;
import dabc.dim.DimSettings;
import dabc.dim.node.Token;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("sim mbs")
@CommandLine.Command(
        description = {
            "Stand in for MBS nodes on DIM, and serve events, until Ctrl-C or the MBS command exit.",
            "Without a name server it starts by itself."
        },
        sortOptions = false)
public final class SimMbsCommand implements Subcommand {
    /** The launch scripts get the token and not the password, and pass it on here, where {@code ps} does not show it. */
    private static final String TOKEN_VARIABLE = "DABC_MBS_TOKEN";

    private static final int MOST_NODES = 16;
    private static final int LARGEST_PAYLOAD = 8192;
    private static final int TRANSPORT_PORT = 6000;
    private static final int STREAM_PORT = 6002;

    /** Past the transport ports of all nodes. */
    private static final int STREAM_PORT_OF_SEVERAL = 6020;

    private final Nodes nodes;

    @Option(
            names = "--dim",
            paramLabel = "HOST[:PORT]",
            description = "Join this name server, by default DIM_DNS_NODE, and wait for commands.")
    private String dim = "";

    @Option(names = "--run", description = "With a name server: run the startup procedure and start anyway.")
    private boolean run;

    @Option(names = "--nodes", paramLabel = "N", description = "1 to 16 nodes; more than one have a prompter.")
    private String count = "";

    @Option(names = "--prompter", description = "Have a prompter in any case, and by default two nodes.")
    private boolean prompter;

    @Option(
            names = "--names",
            paramLabel = "NAME",
            split = ",",
            description = "The nodes' names, the master's first; SIM1, SIM2 and so on by default.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--port",
            paramLabel = "N",
            split = ",",
            description = "Each node's transport port, or the first of a row; 6000 by default. 0 takes free ones.")
    private List<Integer> ports = new ArrayList<>();

    @Option(
            names = "--stream-port",
            paramLabel = "N",
            split = ",",
            description = "Likewise; 6002 for one node and 6020 for several, or free ones with --port 0.")
    private List<Integer> streamPorts = new ArrayList<>();

    @Option(names = "--address", paramLabel = "A", description = "Where data and DIM listen; 127.0.0.1 by default.")
    private String address = "127.0.0.1";

    @Option(names = "--rate", paramLabel = "EVENTS", description = "Events per second; 1000 by default.")
    private String rate = "";

    @Option(names = "--size", paramLabel = "BYTES", description = "Each event's payload, up to 8192; 64 by default.")
    private String size = "";

    @Option(
            names = "--dimsetup",
            paramLabel = "FILE",
            description =
                    "Selects the optional services; by default dimsetup in the working directory, if it is there.")
    private @Nullable Path dimSetup;

    @Option(names = "--all", description = "Publish all optional services.")
    private boolean all;

    @Option(names = "--gui-node", paramLabel = "HOST", description = "What to publish as GuiNode.")
    private String guiNode = "";

    @Activate
    public SimMbsCommand(@Reference Nodes nodes) {
        this.nodes = nodes;
    }

    @Override
    public Integer call() throws IOException {
        Options options = options(System.getenv(), Path.of("").toAbsolutePath(), System.out::println);
        try (SimulatedMbs mbs = new SimulatedMbs(options, nodes::open)) {
            if (run || options.dim() == null) {
                mbs.order("@startup.scom");
                mbs.order("start acquisition");
            }
            mbs.run(() -> {
                for (Options.Place place : mbs.places()) {
                    System.out.println("Simulated MBS node " + place.name() + ": transport " + address + ":"
                            + place.transportPort() + ", stream " + address + ":" + place.streamPort());
                }
                System.out.println("The simulated MBS is up");
            });
        } catch (InterruptedException e) {
            System.out.println("Switched off");
        }
        return 0;
    }

    Options options(Map<String, String> environment, Path directory, Consumer<String> console) {
        int usual = names.isEmpty() ? Math.max(prompter ? 2 : 1, ports.size()) : names.size();
        int number = Key.ofInt("--nodes", 1, "").range(1, MOST_NODES).parse(count.isEmpty() ? "" + usual : count);
        List<String> named = names(number);
        List<Integer> transports = row("--port", ports, TRANSPORT_PORT, number);
        int usualStream = transports.get(0) == 0 ? 0 : number == 1 ? STREAM_PORT : STREAM_PORT_OF_SEVERAL;
        List<Integer> streams = row("--stream-port", streamPorts, usualStream, number);
        int payload = Key.ofInt("--size", 64, "")
                .range(Integer.BYTES, LARGEST_PAYLOAD)
                .parse(size);
        String token = environment.getOrDefault(TOKEN_VARIABLE, "");
        return new Options(
                IntStream.range(0, number)
                        .mapToObj(i -> new Options.Place(named.get(i), transports.get(i), streams.get(i)))
                        .toList(),
                prompter || number > 1,
                address,
                Dispatcher.RATE.parse(rate),
                payload / Integer.BYTES * Integer.BYTES,
                selection(directory, console),
                dimSettings(environment, console),
                token.isEmpty()
                        ? Token.of(environment.getOrDefault(Token.VARIABLE, "")).sign("")
                        : token,
                guiNode,
                directory,
                console);
    }

    private List<String> names(int number) {
        List<String> capitals = names.isEmpty()
                ? IntStream.rangeClosed(1, number).mapToObj(i -> "SIM" + i).toList()
                : names.stream().map(name -> name.toUpperCase(Locale.ROOT)).toList();
        if (capitals.size() != number
                || Set.copyOf(capitals).size() != number
                || !capitals.stream().allMatch(name -> name.matches("\\w[\\w.-]{0,39}"))) {
            throw new DabcException("--names needs " + number + " different host names");
        }
        return capitals;
    }

    private static List<Integer> row(String option, List<Integer> given, int usual, int number) {
        if (given.size() > 1 && given.size() != number) {
            throw new DabcException(option + " needs one port, or " + number);
        }
        int first = given.isEmpty() ? usual : given.get(0);
        Key<Integer> port = Key.ofInt(option, 0, "").range(0, 0xFFFF);
        return IntStream.range(0, number)
                .mapToObj(i -> given.size() > 1 ? given.get(i) : first == 0 ? 0 : first + i)
                .map(value -> port.parse(value.toString()))
                .toList();
    }

    private DimSetup selection(Path directory, Consumer<String> console) {
        Path file = directory.resolve(dimSetup == null ? Path.of("dimsetup") : dimSetup);
        if (all) {
            return DimSetup.ALL;
        }
        return dimSetup == null && Files.notExists(file) ? DimSetup.USUAL : DimSetup.read(file, console);
    }

    private @Nullable DimSettings dimSettings(Map<String, String> environment, Consumer<String> console) {
        try {
            DimSettings inherited = DimSettings.fromEnvironment(environment);
            DimSettings settings = dim.isEmpty() ? inherited : inherited.withNameServers(dim);
            return settings.nameServers().isEmpty()
                    ? null
                    : settings.withBindAddress(InetAddress.getByName(address)).withLog((level, text) -> {
                        if (level.compareTo(System.Logger.Level.WARNING) >= 0) {
                            console.accept("DIM: " + text);
                        }
                    });
        } catch (UnknownHostException e) {
            throw new DabcException("--address is " + address + ", which is an unknown host", e);
        } catch (IllegalArgumentException e) {
            throw new DabcException(String.valueOf(e.getMessage()), e);
        }
    }
}
