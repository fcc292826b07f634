package dabc.verbs.internal;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.Subcommand;
import dabc.verbs.internal.host.LockedMemory;
import dabc.verbs.internal.host.RdmaPort;
import dabc.verbs.internal.host.RdmaPorts;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import picocli.CommandLine;

@Component(service = Subcommand.class, scope = ServiceScope.PROTOTYPE)
@DabcName("verbs")
@CommandLine.Command(description = "List the RDMA devices, their state and the locked-memory limit.")
public final class VerbsCommand implements Subcommand {
    private static final String ROW = "%-12s %-8s %-11s %-22s %-12s %s%n";

    @Override
    public Integer call() throws IOException {
        List<RdmaPort> ports = RdmaPorts.ofThisMachine();
        if (!ports.isEmpty()) {
            System.out.printf(ROW, "PORT", "STATE", "LINK", "RATE", "INTERFACE", "ADDRESS");
        }
        for (RdmaPort port : ports) {
            String interfaces = port.interfaces().isEmpty() ? "none" : String.join(",", port.interfaces());
            System.out.printf(
                    ROW, port.name(), port.state(), port.linkLayer(), port.rate(), interfaces, port.addressText());
        }
        OptionalLong limit = LockedMemory.limitKib();
        System.out.println("Locked-memory limit: "
                + (limit.isEmpty()
                        ? "unlimited"
                        : limit.getAsLong() + " KiB. If a node's network pools are larger, " + LockedMemory.REMEDY));
        if (ports.isEmpty()) {
            throw new DabcException(RdmaPorts.NONE_FOUND);
        }
        return 0;
    }
}
