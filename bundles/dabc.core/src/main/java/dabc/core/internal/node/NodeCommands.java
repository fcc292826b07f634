package dabc.core.internal.node;

import static dabc.core.internal.node.Deadline.await;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.control.Transition;
import dabc.core.internal.tree.Nearest;
import dabc.core.internal.tree.TreeItem;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A node's own commands, and the wait for any command's results. */
final class NodeCommands {
    private NodeCommands() {}

    static void offer(TreeItem root, Node node, CompletableFuture<Void> shutdown) {
        for (Transition transition : Transition.values()) {
            Command command = Command.of(
                    transition.command(), "Leads to " + transition.target().label());
            root.add(new TreeItem.Offered(
                    command, arguments -> node.request(transition).thenApply(done -> Values.NONE)));
        }
        root.add(new TreeItem.Offered(Command.of("Shutdown", "Halts the node and ends its process"), arguments -> {
            shutdown.complete(null);
            return CompletableFuture.completedFuture(Values.NONE);
        }));
    }

    static Values execute(Node node, String path, String command, Values arguments) throws InterruptedException {
        Item root = node.root();
        Item item = node.item(path)
                .orElseThrow(() -> new DabcException(
                        "there is no " + path + " in the state " + node.state().label()
                                + Nearest.hint(path, root.walk().map(Item::path).toList())));
        CompletableFuture<Values> result = item.submit(command, arguments);
        if (item == root) {
            return await(result);
        }
        // A little longer than the manager's own deadline, whose message says more.
        long limitMs =
                RunKeys.seconds(root.get(RunKeys.DEADLINE)).plusSeconds(1).toMillis();
        return await(result.orTimeout(limitMs, TimeUnit.MILLISECONDS));
    }
}
