package dabc.core.testing;

import dabc.core.DabcException;
import dabc.core.Values;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.NodeListener;
import dabc.core.control.Peers;
import dabc.core.control.State;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A control system for nodes that live in one process. As on a network, values travel as text. */
public final class TestPeers {
    private record Watch(int target, Consumer<Optional<State>> listener) {}

    private final Map<Integer, Node> nodes = new ConcurrentHashMap<>();
    private final List<Watch> watches = new CopyOnWriteArrayList<>();

    /** Joins a node to the others, in place of any that had its id. */
    public Node add(Node node) {
        nodes.put(node.id(), node);
        node.addListener(new NodeListener() {
            @Override
            public void stateChanged(State state, String problem) {
                if (isPresent(node)) {
                    tell(node.id(), Optional.of(state));
                }
            }
        });
        node.join(new View(node));
        return node;
    }

    /** Cuts a node off: it reaches nobody, and nobody reaches it. */
    public void remove(Node node) {
        if (nodes.remove(node.id(), node)) {
            tell(node.id(), Optional.empty());
        }
    }

    private boolean isPresent(Node node) {
        return node.equals(nodes.get(node.id()));
    }

    private void tell(int id, Optional<State> state) {
        watches.stream().filter(watch -> watch.target == id).forEach(watch -> watch.listener.accept(state));
    }

    private static Values asText(Values values) {
        return Values.from(values.asMap().entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().toString())));
    }

    private final class View implements Peers {
        private final Node own;

        View(Node own) {
            this.own = own;
        }

        @Override
        public CompletableFuture<Values> submit(
                Member target, String path, String command, Values arguments, Duration deadline) {
            Node node = isPresent(own) ? nodes.get(target.id()) : null;
            if (node == null) {
                return CompletableFuture.failedFuture(new DabcException(target.name() + " cannot be reached"));
            }
            return node.item(path)
                    .map(item -> item.submit(command, asText(arguments))
                            .thenApply(TestPeers::asText)
                            .orTimeout(deadline.toMillis(), TimeUnit.MILLISECONDS))
                    .orElseGet(() -> CompletableFuture.failedFuture(new DabcException("there is no " + path)));
        }

        @Override
        public Runnable watch(Member target, Consumer<Optional<State>> listener) {
            Watch watch = new Watch(target.id(), listener);
            watches.add(watch);
            listener.accept(Optional.ofNullable(nodes.get(target.id())).map(Node::state));
            return () -> watches.remove(watch);
        }
    }
}
