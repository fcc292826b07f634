package dabc.core.control;

import dabc.core.SetupFunction;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.osgi.annotation.versioning.ProviderType;

/** The service that makes nodes from setup files. */
@ProviderType
public interface Nodes {
    /** A Halted node. A missing library or class is reported by DoConfigure, not here. */
    Node open(NodeOptions options);

    /** Starts the bundle that has it, which then stays as it is. Throws if none is deployed. */
    ControlSystem controlSystem();

    /** The same for the GUI; empty if none is deployed. */
    Optional<ControlRoom> controlRoom();

    /** Adds deploy folders to the installation's, for a command that opens no node. */
    void deploy(List<Path> folders);

    /** The bundles in the deploy folders, by name. */
    List<Plugin> plugins();

    /** The names of all modules, transports, devices and applications. It starts the bundles that have any. */
    List<String> classes();

    /**
     * The services of this type whose {@code DabcName} begins with the prefix, in the order of their names. It starts
     * their bundles. An update may replace them, so ask again instead of keeping them.
     */
    <T> List<T> services(Class<T> type, String prefix);

    /** A class's ports, settings, parameters and commands, as text for an operator. It opens nothing. */
    String describe(String className) throws InterruptedException;

    /**
     * Does what {@code dabc run} does with a Halted node, and with this function in place of {@code func}: starts it, shows its rates on
     * a terminal, and halts it at the end of the data, at a run error, after {@code runtime} or at an interrupt.
     *
     * @param stay whether to go on waiting when the run has stopped, because an operator may start it again
     * @return whether the run ended well; if not, the node has logged why
     */
    boolean run(Node node, SetupFunction function, BooleanSupplier stay);

    default boolean run(Node node, SetupFunction function) {
        return run(node, function, () -> false);
    }
}
