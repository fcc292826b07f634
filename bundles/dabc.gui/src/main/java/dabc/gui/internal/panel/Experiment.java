package dabc.gui.internal.panel;

import dabc.dim.node.DabcNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** What the panels see of DIM. It follows servers and services as they come and go. Any thread may call. */
public interface Experiment {
    /** The name server, as {@code host:port}. */
    String nameServer();

    /** The servers that are up, such as {@code DABC/localhost:0}, without the name server. */
    List<String> servers();

    /** The commands whose names contain this text. */
    List<String> commands(String part);

    /**
     * By name, the text of each service whose name contains this text; of a state or info record, its text field. Empty
     * for a service whose server was lost, or that has sent no value yet.
     */
    Map<String, Optional<String>> texts(String part);

    /**
     * Signs a command with the token, logs who sent it, and sends it. A node of ours replies: the future then completes
     * when the command is done, or fails with the reason. For any other server it completes when the command is sent.
     */
    CompletableFuture<Void> send(String command, String arguments, String who);

    /** Whether this server is a node of ours, which replies to {@link #send}. Only those have these names. */
    default boolean replies(String server) {
        return !commands(server + DabcNames.CALL).isEmpty()
                || !texts(server + DabcNames.PULSE).isEmpty();
    }

    /** Says that servers are about to be ended, so that their going is no loss; drops those that are lost already. */
    void expectDepartures();
}
