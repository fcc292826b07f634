package dabc.core.internal.assembly;

import dabc.core.Application;
import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.DataFile;
import dabc.core.Log;
import dabc.core.Parameter;
import dabc.core.Part;
import dabc.core.Rate;
import dabc.core.Setting;
import dabc.core.Transport;
import dabc.core.Values;
import dabc.core.control.Node;
import dabc.core.internal.config.BoundSetting;
import dabc.core.internal.config.Scope;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.flow.Actor;
import dabc.core.internal.flow.Declarations;
import dabc.core.internal.flow.Worker;
import dabc.core.internal.runs.LiveFile;
import dabc.core.internal.setup.Step;
import dabc.core.internal.tree.Levels;
import dabc.core.internal.tree.TreeItem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Holds one part: binds what it declares to its scope, and shows its parameters and commands in the tree. */
public class PartHost implements Declarations.Host {
    final TreeItem item;
    final Scope scope;
    final Queue<LiveFile> files = new ConcurrentLinkedQueue<>();
    private final Catalog.Lease<? extends Part> lease;
    private final Surroundings surroundings;
    private final @Nullable Worker worker;
    private final Log log;
    private final List<TreeItem.Offered> commands = new CopyOnWriteArrayList<>();
    private final List<Catalog.Lease<?>> services = new CopyOnWriteArrayList<>();
    private final AtomicBoolean givenBack = new AtomicBoolean();
    private volatile boolean shown;
    private volatile boolean retired;

    /** @param worker null for a part whose commands the manager runs */
    public PartHost(
            Catalog.Lease<? extends Part> lease,
            TreeItem item,
            Scope scope,
            @Nullable Worker worker,
            Surroundings surroundings) {
        this.lease = lease;
        this.item = item;
        this.scope = scope;
        this.worker = worker;
        this.surroundings = surroundings;
        this.log = surroundings.log(item.path());
    }

    public final Part part() {
        return lease.instance();
    }

    /** The name in the catalog; empty for a part that code made directly. */
    public final String catalogName() {
        return lease.name();
    }

    final Declarations declarations() {
        return Declarations.of(part());
    }

    /** Binds the part and lets it configure itself. If it is to be seen at once, it is so even if that fails. */
    public void configure(boolean showNow) {
        if (showNow) {
            item.setClassName(className());
            shown = true;
        }
        try {
            declarations().bindTo(this);
            part().configure();
        } catch (Exception | LinkageError e) {
            throw blame(e);
        }
    }

    /** Shows a part that was configured beside the one it replaces. */
    final void show() {
        item.setClassName(className());
        declarations().parameters().forEach(item::add);
        commands.forEach(item::add);
        shown = true;
    }

    final void hide() {
        shown = false;
        declarations().parameters().forEach(item::remove);
        commands.forEach(item::remove);
    }

    /** Lets go of a part that has been closed, or was never opened. */
    public void retire() {
        retireFromTree();
        if (!givenBack.getAndSet(true)) {
            services.forEach(Catalog.Lease::close);
            lease.close();
        }
    }

    /** From now on the part is not shown, and gets no commands. */
    final void retireFromTree() {
        retired = true;
        hide();
    }

    /** Takes up values that were changed in the store. */
    public final void refreshSettings() {
        for (Parameter parameter : declarations().parameters()) {
            if (parameter instanceof BoundSetting<?> setting) {
                setting.refresh();
            }
        }
    }

    /** A failure with its place in the setup file, or else with this part's name. */
    public final DabcException blame(Throwable failure) {
        Throwable cause =
                failure instanceof ExecutionException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof SetupException located) {
            return located;
        }
        return new DabcException(item.path() + ": " + DabcException.describe(cause), cause);
    }

    final String className() {
        DabcName annotation = part().getClass().getAnnotation(DabcName.class);
        return annotation == null ? part().getClass().getName() : annotation.value();
    }

    @Override
    public final String path() {
        return item.path();
    }

    @Override
    public final Log log() {
        return log;
    }

    @Override
    public final Node node() {
        return surroundings.node();
    }

    @Override
    public final DataFile dataFile(Path file, String format) {
        LiveFile entry = surroundings
                .ledger()
                .orElseThrow(() -> new DabcException("the node has been halted"))
                .addFile(file, format, log);
        files.add(entry);
        return entry;
    }

    @Override
    public final <T> T service(Class<T> type, String name) {
        Catalog.Lease<T> service = surroundings.catalog().create(type, name);
        services.add(service);
        return service.instance();
    }

    @Override
    public final <T> List<T> services(Class<T> type, String prefix) {
        List<T> found = new ArrayList<>();
        for (String name : surroundings.catalog().declaredWithPrefix(prefix)) {
            try {
                found.add(service(type, name));
            } catch (DabcException e) {
                log().warn(DabcException.describe(e));
            }
        }
        return found;
    }

    @Override
    public Actor actor() {
        throw new IllegalStateException("only modules and transports move buffers");
    }

    @Override
    public void bind(Object declaration) {
        if (declaration instanceof Parameter parameter) {
            bindParameter(parameter);
        } else if (declaration instanceof Declarations.Offer offer) {
            TreeItem.Offered offered = new TreeItem.Offered(offer.command(), arguments -> dispatch(offer, arguments));
            commands.add(offered);
            if (shown) {
                item.add(offered);
            }
        }
    }

    private void bindParameter(Parameter parameter) {
        boolean mainSetting =
                parameter instanceof Setting<?> setting && (setting.key().isLive() || part() instanceof Application);
        if (parameter.level() == Levels.MAIN) {
            int usual = part() instanceof Transport ? Levels.PORT : Levels.MAIN;
            parameter.setLevel(parameter instanceof Setting && !mainSetting ? Levels.SETTING : usual);
        }
        if (parameter instanceof Rate rate) {
            rate.setStyle(RateStyles.read(scope.child(Step.of(Step.RATEMETER, rate.name())), rate.style()));
        }
        if (parameter instanceof BoundSetting<?> setting) {
            setting.bind(scope);
        }
        try {
            if (parameter instanceof BoundSetting<?> setting) {
                setting.refresh();
            }
        } finally {
            if (shown) {
                item.add(parameter);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The inner future is composed, not ignored.
    private CompletableFuture<Values> dispatch(Declarations.Offer offer, Values arguments) {
        String name = offer.command().name();
        if (worker == null || offer.changesAssembly()) {
            return surroundings.manage(name, assembly -> () -> {
                checkPresent();
                return offer.handler().run(assembly, arguments);
            });
        }
        // If the part is replaced while the command waits, the command goes to its successor.
        return worker.call(() -> retired ? item.submit(name, arguments) : runOnWorker(offer, arguments))
                .thenCompose(result -> result);
    }

    private CompletableFuture<Values> runOnWorker(Declarations.Offer offer, Values arguments) throws Exception {
        beforeCommand();
        try {
            return CompletableFuture.completedFuture(offer.handler().run(NoAssembly.INSTANCE, arguments));
        } finally {
            afterCommand();
        }
    }

    private void checkPresent() {
        if (retired) {
            throw new DabcException(item.path() + " was halted or replaced before the command's turn came");
        }
    }

    /** On the part's thread. */
    void beforeCommand() {}

    /** On the part's thread. */
    void afterCommand() {}
}
