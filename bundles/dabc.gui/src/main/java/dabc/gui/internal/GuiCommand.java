package dabc.gui.internal;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.ControlRoom;
import dabc.core.control.ControlSystem;
import dabc.core.control.Nodes;
import dabc.core.control.Subcommand;
import dabc.gui.internal.access.Users;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("gui")
@CommandLine.Command(
        description = {
            "Serve the control room to browsers, with its HTTP API and metrics.",
            "It runs until Ctrl-C, which leaves the nodes alone."
        })
public final class GuiCommand implements Subcommand {
    private static final int USUAL_PORT = 8080;

    private final Sites sites;
    private final Nodes nodes;
    private final Console console = new Console(System.out::println);

    @Option(
            names = "--dim",
            paramLabel = "HOST[:PORT]",
            description = "The name server; by default DIM_DNS_NODE, or else a new one.")
    private String dim = "";

    @Option(names = "--port", paramLabel = "N", description = "The page's port: 8080 by default, and 0 for a free one.")
    private int port = USUAL_PORT;

    @Option(
            names = "--address",
            paramLabel = "A",
            description = "Where to listen: 127.0.0.1 by default, 0.0.0.0 for all. Any but loopback needs --users.")
    private String address = "127.0.0.1";

    @Option(
            names = "--users",
            paramLabel = "FILE",
            description = "Lines of NAME ROLE PASSWORD; a role is operator or observer.")
    private @Nullable Path users;

    @Option(
            names = "--keystore",
            paramLabel = "FILE",
            description = "Use TLS with this key. " + Listening.PASSWORD_VARIABLE + " holds its password.")
    private @Nullable Path keystore;

    @Option(
            names = "--host",
            paramLabel = "NAME[:PORT]",
            description = "A further name of this site, such as an alias or a proxy's.")
    private Set<String> aliases = new HashSet<>();

    @Option(
            names = {"--monitor", "-moni"},
            description = "Only monitor: nobody can send a command.")
    private boolean onlyMonitor;

    @Option(
            names = "-dabc",
            description = "Offer the DABC panel. With none of these four, all three panels are offered.")
    private boolean dabc;

    @Option(names = "-mbs", description = "Offer the MBS panel.")
    private boolean mbs;

    @Option(names = "-dabs", description = "Offer the combined panel.")
    private boolean combined;

    @Option(names = "-guru", description = "Offer all panels.")
    private boolean all;

    @Option(
            names = "--log",
            paramLabel = "FILE",
            description = "Also append the commands, their senders and the alarms to this file.")
    private @Nullable Path log;

    @Option(names = "--deploy", paramLabel = "DIR", description = "A further folder of panels and event formats.")
    private List<Path> deploy = new ArrayList<>();

    @Activate
    public GuiCommand(@Reference Sites sites, @Reference Nodes nodes) {
        this.sites = sites;
        this.nodes = nodes;
    }

    @Override
    public Integer call() {
        Listening listening = new Listening(
                resolved(), port, keystore, System.getenv().getOrDefault(Listening.PASSWORD_VARIABLE, ""));
        if (users == null && !listening.address().isLoopbackAddress()) {
            throw new DabcException(
                    "on " + address
                            + " the control room needs passwords; give --users FILE, with lines of NAME operator|observer PASSWORD");
        }
        Users known = users == null ? null : Users.read(users);
        nodes.deploy(deploy);
        append("");
        String named = dim.isBlank() ? System.getenv().getOrDefault("DIM_DNS_NODE", "") : dim;
        try (ControlSystem.NameServer own =
                        named.isBlank() ? nodes.controlSystem().openNameServer("localhost") : null;
                ControlRoom.Site site = sites.open(new Arrangement(
                        own == null ? named : own.address(),
                        listening,
                        known,
                        aliases,
                        panels(),
                        Path.of("").toAbsolutePath(),
                        this::record))) {
            if (own != null) {
                System.out.println("DIM name server: " + own.address());
            }
            System.out.println("Control room: " + site.address());
            if (keystore == null && !listening.address().isLoopbackAddress()) {
                System.err.println("dabc: without --keystore, passwords cross the network in the clear");
            }
            new CountDownLatch(1).await();
        } catch (InterruptedException ctrlC) {
            // That is how it is meant to end.
        } finally {
            console.finish();
        }
        return 0;
    }

    private InetAddress resolved() {
        try {
            return InetAddress.getByName(address);
        } catch (UnknownHostException e) {
            throw new DabcException("cannot listen on " + address + ": the host is not known", e);
        }
    }

    private Set<String> panels() {
        Map<String, Boolean> asked = Map.of("dabc", dabc, "mbs", mbs, "dabs", combined);
        boolean everyOne = all || !asked.containsValue(true);
        return asked.keySet().stream()
                .filter(id -> !onlyMonitor && (everyOne || asked.getOrDefault(id, false)))
                .collect(Collectors.toSet());
    }

    private void record(String line) {
        console.print(line);
        try {
            append(line + "\n");
        } catch (DabcException e) {
            System.err.println("dabc: " + e.getMessage());
        }
    }

    private synchronized void append(String text) {
        try {
            if (log != null) {
                Files.writeString(log, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }
        } catch (IOException e) {
            throw new DabcException("cannot write " + log + ": " + DabcException.describe(e), e);
        }
    }
}
