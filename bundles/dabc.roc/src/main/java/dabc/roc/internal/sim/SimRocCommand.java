package dabc.roc.internal.sim;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Key;
import dabc.core.control.Subcommand;
import dabc.roc.internal.format.Firmware;
import dabc.roc.internal.format.Messages;
import dabc.roc.internal.format.Protocol;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("sim roc")
@CommandLine.Command(description = "Simulate a ROC board on UDP, until Ctrl-C.", sortOptions = false)
public final class SimRocCommand implements Subcommand {
    @Option(
            names = "--address",
            paramLabel = "A",
            description = "The address to listen on; 127.0.0.1 by default. Give each board its own, such as 127.0.0.2.")
    private String address = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The control port, 13132 by default; the data port is the one below. 0 takes free ones.")
    private String port = "";

    @Option(
            names = "--number",
            paramLabel = "N",
            description = "The ROC number, 0 to 7; by default 0 for an address that ends in .1, 1 for .2, and so on.")
    private String number = "";

    @Option(names = "--firmware", paramLabel = "V", description = "1.7, the default, or 1.6.")
    private String firmware = "";

    @Option(names = "--rate", paramLabel = "HITS", description = "Hits per second; 100000 by default.")
    private String rate = "";

    @Option(names = "--drift", paramLabel = "PPM", description = "How much faster the clock runs than that of ROC 0.")
    private String drift = "";

    @Option(
            names = "--loss",
            paramLabel = "P",
            description = "The share of datagrams that is lost, in each direction: 0.05 or 5%%.")
    private String loss = "";

    @Option(names = "--duplicate", paramLabel = "P", description = "The share that is sent twice.")
    private String duplicate = "";

    @Option(names = "--reorder", paramLabel = "P", description = "The share that is overtaken by later ones.")
    private String reorder = "";

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the hits and the faults.")
    private long seed = 1;

    @Option(names = "--record", paramLabel = "FILE", description = "Write every message that is sent to a new file.")
    private @Nullable Path record;

    @Override
    public Integer call() throws IOException, ExecutionException {
        SimulatorOptions options = options();
        try (FileChannel file = openRecord()) {
            options.record = file;
            try (SimulatedRoc board = listen(options)) {
                System.out.println("Simulated ROC " + options.number + " with firmware " + options.firmware.label()
                        + " listens on " + board.address());
                board.await();
            } catch (InterruptedException e) {
                System.out.println("Switched off");
            }
        }
        return 0;
    }

    private SimulatorOptions options() {
        SimulatorOptions options = new SimulatorOptions();
        options.address = resolve();
        options.port =
                Key.ofInt("--port", Protocol.CONTROL_PORT, "").range(0, 0xFFFF).parse(port);
        int byAddress = Math.floorMod(options.address.getAddress()[3] - 1, Messages.ROCS);
        options.number =
                Key.ofInt("--number", byAddress, "").range(0, Messages.ROCS - 1).parse(number);
        String release = Key.ofChoice("--firmware", List.of("1.7", "1.6"), "").parse(firmware);
        options.firmware = release.equals(Firmware.V1_6.label()) ? Firmware.V1_6 : Firmware.V1_7;
        options.hitsPerSecond =
                Key.ofDouble("--rate", options.hitsPerSecond, "").range(0, 1e8).parse(rate);
        options.driftPpm =
                Key.ofDouble("--drift", 0, "").range(-100_000, 100_000).parse(drift);
        if (options.number == 0 && options.driftPpm != 0) {
            throw new DabcException(
                    "ROC 0 cannot drift: the syncs count its epochs, and so it defines the time; let the others drift");
        }
        options.loss = share("--loss", loss);
        options.duplication = share("--duplicate", duplicate);
        options.reordering = share("--reorder", reorder);
        options.seed = seed;
        options.log = System.out::println;
        return options;
    }

    private InetAddress resolve() {
        try {
            if (InetAddress.getByName(address) instanceof Inet4Address found) {
                return found;
            }
            throw new DabcException("--address is " + address + ", but a ROC has an IPv4 address");
        } catch (UnknownHostException e) {
            throw new DabcException("--address is " + address + ", which is an unknown host", e);
        }
    }

    private static double share(String option, String text) {
        int whole = text.endsWith("%") ? 100 : 1;
        try {
            return Key.ofDouble(option, 0, "").range(0, whole).parse(text.replaceFirst("%$", "")) / whole;
        } catch (DabcException e) {
            throw new DabcException(option + " is \"" + text + "\", but must be a share such as 0.05 or 5%", e);
        }
    }

    private @Nullable FileChannel openRecord() {
        try {
            return record == null
                    ? null
                    : FileChannel.open(record, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new DabcException("cannot write " + record + ": " + DabcException.describe(e), e);
        }
    }

    private SimulatedRoc listen(SimulatorOptions options) throws IOException {
        try {
            return new SimulatedRoc(options);
        } catch (IOException e) {
            if (record != null) {
                Files.delete(record);
            }
            throw e;
        }
    }
}
