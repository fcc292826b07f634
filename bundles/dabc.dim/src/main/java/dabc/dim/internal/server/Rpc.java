package dabc.dim.internal.server;

import dabc.dim.DimCommand;
import dabc.dim.DimValue;
import dabc.dim.internal.net.EventLoop;
import dabc.dim.internal.wire.Names;
import dabc.dim.internal.wire.Text;
import dabc.dim.internal.wire.Update;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A command and a service that together make an RPC. The answer goes to the calling connection only. */
public final class Rpc implements Service.Action {
    private final EventLoop loop;
    private final Function<DimCommand, ? extends CompletionStage<DimValue>> handler;
    private final Service output;

    private Rpc(EventLoop loop, Service output, Function<DimCommand, ? extends CompletionStage<DimValue>> handler) {
        this.loop = loop;
        this.output = output;
        this.handler = handler;
    }

    /** Any thread. */
    public static List<Service> services(
            EventLoop loop,
            String name,
            String inputFormat,
            String outputFormat,
            Function<DimCommand, ? extends CompletionStage<DimValue>> handler) {
        Service output = Service.answers(Text.requireName(name) + Names.RPC_OUT, outputFormat);
        // The output comes first, so that the pair is complete once the input can be found.
        return List.of(output, Service.action(name + Names.RPC_IN, inputFormat, new Rpc(loop, output, handler)));
    }

    @Override
    public void run(Session caller, DimCommand command) {
        try {
            handler.apply(command).whenComplete((answer, failure) -> {
                // An answer that is ready goes out before the caller's next request is read.
                if (loop.isCurrentThread()) {
                    finish(caller, answer, failure);
                } else {
                    loop.execute(() -> finish(caller, answer, failure));
                }
            });
        } catch (RuntimeException e) {
            finish(caller, null, e);
        }
    }

    /** DIM has no error reply; "no link" at least spares the caller its timeout. */
    @Override
    public void refused(Session caller) {
        caller.answers.remove(output.name);
        subscriptionsOf(caller).forEach(caller::evict);
    }

    private void finish(Session caller, @Nullable DimValue answer, @Nullable Throwable failure) {
        if (answer == null || answer.data().remaining() > loop.settings().maxValueBytes()) {
            String reason = answer == null ? String.valueOf(failure) : "the answer is over the size limit";
            loop.log().warn("the RPC " + Names.stem(output.name, Names.RPC_OUT) + " failed: " + reason);
            refused(caller);
            return;
        }
        caller.answers.put(output.name, answer);
        Update update = output.stamp(answer);
        subscriptionsOf(caller).forEach(subscription -> subscription.changed(update));
    }

    private List<Subscription> subscriptionsOf(Session caller) {
        return output.subscriptions.stream()
                .filter(subscription -> subscription.session == caller)
                .toList();
    }
}
