package dabc.shell.internal;

import dabc.core.Command;
import dabc.core.DabcException;
import dabc.core.Key;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.core.Values;
import dabc.core.control.ControlSystem;
import dabc.core.control.Member;
import dabc.core.control.NodeReport;
import dabc.core.control.RemoteNodes;
import dabc.core.control.State;
import dabc.core.control.Transition;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** A node in another process. */
record RemoteTarget(RemoteNodes remote, Member member) implements Target {
    static final Duration QUESTION = Duration.ofSeconds(30);

    /** A node has deadlines of its own, which should come first because they know the reason. */
    private static final Duration ORDER = Duration.ofMinutes(5);

    static <T> T await(CompletableFuture<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
            throw new DabcException(DabcException.describe(e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DabcException("the wait was cut short", e);
        }
    }

    @Override
    public String name() {
        return member.name();
    }

    @Override
    public State state() {
        return await(remote.condition(member, QUESTION)).state();
    }

    @Override
    public String problem() {
        return await(remote.condition(member, QUESTION)).problem();
    }

    CompletableFuture<Values> request(Transition transition) {
        return remote.submit(member, "", transition.command(), Values.NONE, ORDER);
    }

    @Override
    public void perform(Transition transition) {
        await(request(transition));
    }

    boolean isWorker() {
        return objects().stream()
                .flatMap(entry -> entry.commands().stream())
                .anyMatch(command -> command.name().equals(ControlSystem.WORKER_COMMAND));
    }

    @Override
    public List<Entry> objects() {
        return await(remote.inspect(member, false, QUESTION)).objects().stream()
                .map(entry -> new Entry(
                        entry.path(),
                        entry.className(),
                        entry.commands().stream().map(RemoteTarget::commandOf).toList()))
                .toList();
    }

    /** The node checks the arguments, so their types do not matter here. */
    private static Command commandOf(NodeReport.Offer offer) {
        return new Command(
                offer.name(),
                offer.meaning(),
                offer.arguments().stream()
                        .<Key<?>>map(argument -> Key.ofText(argument.name(), "", argument.meaning()))
                        .toList());
    }

    @Override
    public Map<String, Value> parameters() {
        NodeReport report = await(remote.inspect(member, true, QUESTION));
        Map<String, Value> all = new LinkedHashMap<>();
        for (NodeReport.Entry entry : report.objects()) {
            String prefix = entry.path().isEmpty() ? "" : entry.path() + "/";
            entry.parameters().forEach(figure -> all.put(prefix + figure.name(), valueOf(figure)));
        }
        report.planned().forEach((path, figure) -> all.put(path, valueOf(figure)));
        return all;
    }

    private static Value valueOf(NodeReport.Figure figure) {
        return new Value(
                figure.kind() == NodeReport.Kind.RATE && figure.value() instanceof Number rate
                        ? new Reading.OfRate(rate.doubleValue(), RateStyle.bar(figure.unit(), 0))
                        : new Reading.OfValue(figure.value(), figure.unit()),
                figure.origin());
    }

    @Override
    public void set(String path, String value) {
        await(remote.set(member, path, value, ORDER));
    }

    @Override
    public Values execute(String path, String command, Values arguments) {
        return await(remote.submit(member, path, command, arguments, ORDER));
    }

    @Override
    public String savedSetup() {
        return await(remote.savedSetup(member, QUESTION));
    }
}
