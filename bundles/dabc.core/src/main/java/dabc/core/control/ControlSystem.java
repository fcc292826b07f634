package dabc.core.control;

import dabc.core.Key;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Publishes a node's parameters, delivers its commands, and reaches other nodes. It is a service named {@link #NAME}.
 * An address is that of a name server, as {@code host[:port]}. What fails throws a {@link dabc.core.DabcException}.
 */
@ProviderType
public interface ControlSystem {
    String NAME = "dabc::ControlSystem";

    /** An application that offers this command is a worker: in a cluster it does not start by itself. */
    String WORKER_COMMAND = "DiscoverWorkerConfig";

    Key<Integer> PARS_LEVEL = Key.ofInt("parslevel", 1, "A control system publishes the parameters up to this level");
    Key<String> ADDRESS = Key.ofText(
            "controladdress", "", "Where the node listens for control; loopback unless other hosts take part");
    Key<Integer> PORT = Key.ofInt("controlport", 0, "The port for control; 0 takes a free one")
            .range(0, 65_535);
    Key<String> ALLOW = Key.ofText(
            "controlallow",
            "",
            "The hosts and networks that may command the node, as in lx1,10.0.0.0/24; by default all");
    Key<String> PASSWORD_FILE =
            Key.ofText("passwordfile", "", "A file whose first line is the password that commands must prove");
    Key<String> DATA_DIRECTORY = Key.ofText(
            "datadir", "", "File names from a control system stay inside this; by default the working directory");

    /** Starts a name server in this process, on a free port, for nodes that reach this machine as the host. */
    NameServer openNameServer(String host);

    /** Shows the node and gives it its {@link Peers}. It does not wait for a name server that is missing. */
    Membership join(Node node, String address);

    /** The nodes of a name server, for a process that has none of its own. */
    RemoteNodes attach(String address);

    @ProviderType
    interface NameServer extends AutoCloseable {
        String address();

        @Override
        void close();
    }

    /** A node's place in the control system. Any thread. */
    @ProviderType
    interface Membership extends AutoCloseable {
        /** Whether an operator has taken the node out of Running, and so may want to start it again. */
        boolean isHeld();

        /** Whether the node was shut down because another has its name. It has logged that. */
        boolean wasRefused();

        @Override
        void close();
    }
}
