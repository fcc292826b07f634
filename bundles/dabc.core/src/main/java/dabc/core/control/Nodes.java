package dabc.core.control;

import dabc.core.SetupFunction;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** The service that makes nodes from setup files. */
@ProviderType
public interface Nodes {
    /** A Halted node. A missing library or class is reported by DoConfigure, not here. */
    Node open(NodeOptions options);

    /** Starts the bundle that has it, which then stays as it is. Throws if none is deployed. */
    ControlSystem controlSystem();

    /** The bundles in the deploy folders, by name. */
    List<Plugin> plugins();

    /** The names of all modules, transports, devices and applications. It starts the bundles that have any. */
    List<String> classes();

    /** A class's ports, settings, parameters and commands, as text for an operator. It opens nothing. */
    String describe(String className) throws InterruptedException;

    /**
     * Does what {@code dabc run} does with a Halted node, and with this function in place of {@code func}: starts it, shows its rates on
     * a terminal, and halts it at the end of the data, at a run error, after {@code runtime} or at an interrupt.
     *
     * @return whether the run ended well; if not, the node has logged why
     */
    boolean run(Node node, SetupFunction function);
}
