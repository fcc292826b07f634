package dabc.dim.internal.face;

import dabc.core.Color;
import dabc.core.Command;
import dabc.core.Item;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Reading;
import dabc.core.Setting;
import dabc.core.control.ControlSystem;
import dabc.core.control.Member;
import dabc.core.control.Node;
import dabc.core.control.NodeListener;
import dabc.core.control.State;
import dabc.dim.DimHandle;
import dabc.dim.DimServer;
import dabc.dim.DimService;
import dabc.dim.DimValue;
import dabc.dim.internal.call.Call;
import dabc.dim.node.DabcNames;
import dabc.dim.node.Quality;
import dabc.dim.node.Records;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Keeps a node's services in step with its tree. On the node's monitor thread, but for {@link #pulse}. */
final class Publisher implements NodeListener {
    private record Shown(DimService service, String format) {}

    private record Offered(Item item, String command) {}

    private final Node node;
    private final Member self;
    private final DimServer server;
    private final Orders orders;
    private final int level;
    private final DimService coreState;
    private final DimService runStatus;
    private final DimService pulse;
    private final DimService logRecord;
    private final DimService logText;
    private final Map<Parameter, Shown> parameters = new HashMap<>();
    private final Map<Offered, List<DimHandle>> commands = new HashMap<>();
    private final CompletableFuture<Void> caughtUp = new CompletableFuture<>();

    Publisher(Node node, Member self, DimServer server, Orders orders) {
        this.node = node;
        this.self = self;
        this.server = server;
        this.orders = orders;
        level = node.root().get(ControlSystem.PARS_LEVEL);
        State state = node.state();
        coreState = server.addService(DabcNames.of(self, "CoreState"), nameOf(state));
        runStatus = server.addService(DabcNames.of(self, "RunStatus"), recordOf(state));
        pulse = server.addService(DabcNames.server(self) + DabcNames.PULSE, DimValue.ofText(state.label()));
        logRecord = server.addService(DabcNames.of(self, "Log"), logRecord(Log.Level.INFO, ""));
        logText = server.addService(DabcNames.server(self) + DabcNames.LOG, DimValue.ofText(""));
    }

    static String itemOf(Item item, String name) {
        return DabcNames.item(item.path().isEmpty() ? name : item.path() + "/" + name);
    }

    /** Completes when all that the node had at first is offered. */
    CompletableFuture<Void> caughtUp() {
        return caughtUp;
    }

    /** Any thread. The lock keeps an older state from overtaking a newer one. */
    synchronized void pulse() {
        pulse.update(DimValue.ofText(node.state().label()));
    }

    @Override
    public void stateChanged(State state, String problem) {
        coreState.update(nameOf(state));
        runStatus.update(recordOf(state));
        pulse();
        caughtUp.complete(null);
    }

    private static DimValue nameOf(State state) {
        return Records.encode(new Reading.OfValue(state.label(), ""), true);
    }

    private static DimValue recordOf(State state) {
        return Records.encode(new Reading.OfStatus(state.label(), state.color(), 0), true);
    }

    @Override
    public boolean follows(Parameter parameter) {
        return parameters.containsKey(parameter);
    }

    @Override
    public void parameterAdded(Item item, Parameter parameter) {
        if (parameter.level() <= level) {
            DimValue value = encode(item, parameter, parameter.read());
            offer(() -> server.addService(DabcNames.of(self, itemOf(item, parameter.name())), value))
                    .ifPresent(service -> parameters.put(parameter, new Shown(service, value.format())));
        }
    }

    @Override
    public void parameterChanged(Item item, Parameter parameter, Reading reading) {
        Shown shown = parameters.get(parameter);
        if (shown == null) {
            return;
        }
        DimValue value = encode(item, parameter, reading);
        if (value.format().equals(shown.format)) {
            shown.service.update(value);
        } else {
            parameterRemoved(item, parameter);
            parameterAdded(item, parameter);
        }
    }

    /** A module's other settings exist only in states in which they cannot be changed. */
    private static DimValue encode(Item item, Parameter parameter, Reading reading) {
        return Records.encode(
                reading,
                parameter instanceof Setting<?> setting
                        && (setting.key().isLive() || item.kind() == Item.Kind.APPLICATION));
    }

    @Override
    public void parameterRemoved(Item item, Parameter parameter) {
        Shown shown = parameters.remove(parameter);
        if (shown != null) {
            shown.service.close();
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Such a command has no reply, and its failure is logged.
    public void commandAdded(Item item, Command command) {
        String name = DabcNames.of(self, itemOf(item, command.name()));
        List<DimHandle> handles = new ArrayList<>();
        boolean ofNode = item.kind() == Item.Kind.NODE;
        offer(() -> server.addCommand(
                        name,
                        "C",
                        given -> orders.take(
                                given,
                                false,
                                data -> new Call(
                                        item.path(),
                                        command.name(),
                                        Descriptor.arguments(command, ofNode ? "" : data)))))
                .ifPresent(handles::add);
        if (!ofNode && !handles.isEmpty()) {
            int quality = new Quality(0, Quality.DESCRIPTOR, 0).word();
            offer(() -> server.addService(
                            name + "_", DimValue.ofText(Descriptor.of(command)).withQuality(quality)))
                    .ifPresent(handles::add);
        }
        commands.put(new Offered(item, command.name()), handles);
    }

    @Override
    public void commandRemoved(Item item, Command command) {
        Optional.ofNullable(commands.remove(new Offered(item, command.name())))
                .ifPresent(handles -> handles.forEach(DimHandle::close));
    }

    /** A name that is too long, or there twice, costs only itself. */
    private <T extends DimHandle> Optional<T> offer(Supplier<T> adding) {
        try {
            return Optional.of(adding.get());
        } catch (IllegalArgumentException e) {
            node.log().warn("Not published: " + e.getMessage());
            return Optional.empty();
        }
    }

    @Override
    public void logged(Log.Level severity, String source, String text) {
        String line = source.isEmpty() ? text : source + ": " + text;
        DimValue shortened = logRecord(severity, line);
        logRecord.update(shortened);
        logText.update(DimValue.ofText(line)
                .withQuality(Quality.of(shortened.quality()).status()));
    }

    private static DimValue logRecord(Log.Level severity, String line) {
        return switch (severity) {
            case ERROR -> logRecord(line, Color.RED, 4);
            case WARNING -> logRecord(line, Color.YELLOW, 3);
            default -> logRecord(line, Color.GREEN, 2);
        };
    }

    private static DimValue logRecord(String line, Color color, int status) {
        return Records.encode(new Reading.OfInfo(line, color), false)
                .withQuality(new Quality(status, Quality.INFO, Quality.MONITOR | Quality.LOGGED).word());
    }
}
