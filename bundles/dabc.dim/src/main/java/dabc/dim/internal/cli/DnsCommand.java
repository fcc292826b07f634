package dabc.dim.internal.cli;

import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.dim.DimNameServer;
import dabc.dim.DimSettings;
import dabc.dim.internal.face.AddressList;
import dabc.dim.internal.face.Settings;
import dabc.dim.internal.net.Hosts;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("dns")
@CommandLine.Command(description = "Run a DIM name server until Ctrl-C.")
public final class DnsCommand implements Subcommand {
    @Option(names = "--port", paramLabel = "N", description = "By default DIM_DNS_PORT, or 2505; 0 takes a free one.")
    private @Nullable Integer port;

    @Option(
            names = "--address",
            paramLabel = "A",
            description = "Where to listen; loopback by default. Other machines need one such as 0.0.0.0.")
    private String address = "127.0.0.1";

    @Option(
            names = "--allow",
            paramLabel = "LIST",
            description = "The hosts and networks that may send KILL_SERVERS and EXIT, as in lx1,10.0.0.0/24.")
    private String allow = "";

    @Override
    public Integer call() throws IOException {
        AddressList allowed = new AddressList(allow);
        DimSettings usual = Settings.listeningOn(Settings.fromEnvironment(), address);
        int chosenPort = port == null ? usual.nameServerPort() : port;
        DimSettings settings = Settings.checked(() -> usual.withNameServerPort(chosenPort))
                .withCommandFilter(command -> allowed.admits(command.sender().getAddress()))
                .withLog(DnsCommand::log);
        CountDownLatch exit = new CountDownLatch(1);
        try (DimNameServer server = DimNameServer.open(settings)) {
            server.onExit(code -> exit.countDown());
            System.out.println("DIM name server: " + Hosts.describe(server.address()));
            exit.await();
        } catch (InterruptedException e) {
            System.out.println("Interrupted");
        }
        return 0;
    }

    private static void log(Level level, String text) {
        if (level.getSeverity() >= Level.INFO.getSeverity()) {
            (level == Level.INFO ? System.out : System.err).println(Tool.printable(text));
        }
    }
}
