package dabc.dim.internal.face;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Parameter;
import dabc.core.Setting;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.Node;
import dabc.core.control.Transition;
import dabc.dim.DimCommand;
import dabc.dim.internal.call.Call;
import dabc.dim.internal.call.Samples;
import dabc.dim.node.DabcNames;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one way from the network to a node's commands. A thread of its own hands them over in the order they came. */
final class Orders implements AutoCloseable {
    private static final int MOST_WAITING = 256;
    private static final int LONGEST_DATA_BYTES = 64 << 10;

    private final Node node;
    private final Access access;
    private final DataDirectory files;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Face.daemon("dabc-orders"));
    private final Semaphore room = new Semaphore(MOST_WAITING);

    /** The last transition that was ordered, unless it has started the run. */
    private final AtomicReference<@Nullable Object> holding = new AtomicReference<>();

    Orders(Node node, Access access) {
        this.node = node;
        this.access = access;
        files = new DataDirectory(node.root().get(ControlSystem.DATA_DIRECTORY));
    }

    boolean isHeld() {
        return holding.get() != null;
    }

    /**
     * On the DIM loop. The future fails with the reason, which has been logged unless the sender gets it as a reply.
     *
     * @param reader makes the call from the command's arguments
     */
    CompletableFuture<Values> take(DimCommand command, boolean replied, Function<String, Call> reader) {
        String sender = command.sender().getAddress().getHostAddress();
        String arguments;
        try {
            arguments = admit(command);
        } catch (DabcException e) {
            node.log().warn("Refused " + command.name() + " from " + sender + ": " + e.getMessage());
            return CompletableFuture.failedFuture(e);
        }
        return CompletableFuture.completedFuture(arguments)
                .thenComposeAsync(text -> run(reader.apply(text)), thread)
                .whenComplete((results, failure) -> {
                    room.release();
                    String reason = failure == null ? "" : DabcException.describe(failure);
                    if (failure != null && !replied && !reason.equals(node.problem())) {
                        node.log().warn(command.name() + " from " + sender + " failed: " + reason);
                    }
                });
    }

    private String admit(DimCommand command) {
        if (command.value().data().remaining() > LONGEST_DATA_BYTES) {
            throw new DabcException("its data is longer than " + LONGEST_DATA_BYTES + " bytes");
        }
        String arguments = access.admit(command);
        if (!room.tryAcquire()) {
            throw new DabcException(MOST_WAITING + " commands are waiting already");
        }
        return arguments;
    }

    private CompletableFuture<Values> run(Call call) {
        if (!call.path().isEmpty()) {
            return submit(item(call.path()), call.command(), call.arguments());
        }
        return switch (call.command()) {
            case Call.PING ->
                CompletableFuture.completedFuture(
                        Values.of(Call.STATE, node.state().name()).with(Call.PROBLEM, node.problem()));
            case Call.SAVE -> CompletableFuture.completedFuture(Values.of(Call.VALUE, node.savedSetup()));
            case Samples.COMMAND -> Samples.take(item(call.arguments().get(Call.NAME)));
            case Call.SET ->
                set(call.arguments().get(Call.NAME), call.arguments().get(Call.VALUE));
            default -> isTransition(call.command()) ? transition(call) : byItemName(call);
        };
    }

    private Item item(String path) {
        return node.item(path)
                .orElseThrow(() -> new DabcException(
                        "there is no " + path + " in the state " + node.state().label()));
    }

    private static boolean isTransition(String command) {
        return Stream.of(Transition.values()).anyMatch(each -> each.command().equals(command));
    }

    private CompletableFuture<Values> transition(Call call) {
        Object order = new Object();
        Object before = holding.getAndSet(order);
        return node.root().submit(call.command(), call.arguments()).whenComplete((results, failure) -> {
            if (failure == null && call.command().equals(Transition.START.command())) {
                holding.compareAndSet(order, null);
            } else if (failure != null && node.state() == Transition.START.target()) {
                holding.compareAndSet(order, before);
            }
        });
    }

    private CompletableFuture<Values> byItemName(Call call) {
        for (Item item : node.root().walk().toList()) {
            for (Command command : item.commands()) {
                if (Publisher.itemOf(item, command.name()).equals(call.command())) {
                    return submit(item, command.name(), call.arguments());
                }
            }
        }
        return node.root().submit(call.command(), call.arguments());
    }

    private CompletableFuture<Values> submit(Item item, String name, Values arguments) {
        Values confined = item.commands().stream()
                .filter(command -> command.name().equals(name))
                .findFirst()
                .map(command -> files.confine(command, arguments))
                .orElse(arguments);
        return item.submit(name, confined);
    }

    /** The name is a path, an item or a service's full name. */
    private CompletableFuture<Values> set(String name, String value) {
        String wanted = DabcNames.parse(name).map(DabcNames.Parts::item).orElse(name);
        try {
            Map<String, Parameter> all = node.parameters();
            List<String> paths = all.containsKey(wanted)
                    ? List.of(wanted)
                    : all.keySet().stream()
                            .filter(path -> DabcNames.item(path).equals(wanted))
                            .toList();
            if (paths.size() != 1) {
                throw new DabcException(
                        paths.isEmpty() ? "there is no parameter " + wanted : wanted + " may be any of " + paths);
            }
            String path = paths.get(0);
            node.set(path, all.get(path) instanceof Setting<?> setting ? files.confine(setting.key(), value) : value);
            return CompletableFuture.completedFuture(Values.NONE);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return CompletableFuture.failedFuture(new DabcException("the node is ending", e));
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
