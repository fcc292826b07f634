package dabc.core.internal.node;

import dabc.core.Application;
import dabc.core.DabcException;
import dabc.core.Item;
import dabc.core.Key;
import dabc.core.SetupFunction;
import dabc.core.Timer;
import dabc.core.control.Member;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.assembly.DeclaredParts;
import dabc.core.internal.assembly.LiveAssembly;
import dabc.core.internal.assembly.PartHost;
import dabc.core.internal.assembly.Surroundings;
import dabc.core.internal.config.Configuration;
import dabc.core.internal.config.SetupException;
import dabc.core.internal.setup.Entry;
import dabc.core.internal.tree.ForcedHalt;
import dabc.core.internal.tree.SupervisedThread;
import dabc.core.internal.tree.TreeItem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * What each transition does. One thread at a time runs it, on the manager's behalf. A thread that was abandoned in a
 * hook may return at any time, so each change that follows a hook goes through {@link SupervisedThread}.
 */
final class Lifecycle {
    private static final String PLAIN_APPLICATION = "dabc::Application";

    private final TreeItem root;
    private final Surroundings surroundings;
    private final Configuration configuration;
    private final AtomicInteger openAttempts = new AtomicInteger();
    private final AtomicInteger startAttempts = new AtomicInteger();
    private volatile @Nullable PartHost applicationHost;
    private volatile @Nullable TreeItem applicationItem;
    private volatile boolean applicationOpen;
    private volatile @Nullable LiveAssembly assembly;
    private volatile boolean applicationStarted;
    private volatile List<Member> workers = List.of();

    Lifecycle(TreeItem root, Surroundings surroundings) {
        this.root = root;
        this.surroundings = surroundings;
        this.configuration = surroundings.configuration();
    }

    ForcedHalt forcedHalt() {
        return surroundings.forcedHalt();
    }

    Optional<LiveAssembly> assembly() {
        return Optional.ofNullable(assembly);
    }

    Optional<Application> application() {
        return Optional.ofNullable(applicationHost).map(host -> (Application) host.part());
    }

    /** Loads the libraries, and makes the application if it does not exist yet. It opens nothing. */
    void load() {
        for (Entry library : configuration.context().libraries()) {
            try {
                surroundings.catalog().load(library.text());
            } catch (DabcException e) {
                throw new LoadException(true, library.source(), e);
            }
        }
        Optional<Entry> named = configuration
                .context()
                .applicationClass()
                .filter(entry -> !entry.text().equals(PLAIN_APPLICATION));
        if (applicationHost == null && named.isPresent()) {
            createApplication(named.get());
        }
    }

    private void createApplication(Entry className) {
        Catalog.Lease<Application> lease;
        try {
            lease = surroundings.catalog().createPart(Application.class, "an application", className.text());
        } catch (DabcException e) {
            throw new LoadException(false, className.source(), e);
        }
        try {
            TreeItem item = SupervisedThread.unlessAbandoned(() -> newApplicationItem(className.text()));
            PartHost host = new PartHost(lease, item, item.scope(), null, surroundings);
            host.configure(true);
            SupervisedThread.runUnlessAbandoned(() -> applicationHost = host);
        } catch (DabcException e) {
            lease.close();
            throw e;
        }
    }

    private TreeItem newApplicationItem(String className) {
        // The item of an attempt that failed has stayed, so that the bad value could be mended.
        Optional.ofNullable(applicationItem).ifPresent(TreeItem::remove);
        TreeItem item = root.addChild("App", Item.Kind.APPLICATION, configuration.application(className));
        applicationItem = item;
        return item;
    }

    void configure(@Nullable SetupFunction function) throws Exception {
        load();
        SupervisedThread.requireNotAbandoned();
        PartHost host = applicationHost;
        if (host != null) {
            host.refreshSettings();
            if (!applicationOpen) {
                openApplication(host);
            }
        }
        LiveAssembly fresh = newAssembly(root);
        SupervisedThread.runUnlessAbandoned(() -> assembly = fresh);
        assemble(fresh, function);
        fresh.open();
        SupervisedThread.requireNotAbandoned();
        if (application().isPresent()) {
            application().get().configured(fresh);
        }
        List<Member> named = application().map(Application::workers).orElse(List.of());
        SupervisedThread.runUnlessAbandoned(() -> workers = named);
    }

    /** Those that the application named at the last DoConfigure. */
    List<Member> workers() {
        return workers;
    }

    private void openApplication(PartHost host) throws Exception {
        int attempt = openAttempts.incrementAndGet();
        boolean opened = false;
        try {
            host.part().open();
            SupervisedThread.runUnlessAbandoned(() -> applicationOpen = true);
            opened = true;
        } finally {
            // An open() that returns too late is undone, unless a later DoConfigure has opened the application again.
            if (!opened && attempt == openAttempts.get()) {
                host.part().close();
            }
        }
    }

    LiveAssembly newAssembly(TreeItem under) {
        // Even without a class of its own, an <Application> element gives values to all modules.
        TreeItem item = applicationItem;
        return new LiveAssembly(
                under, item == null ? configuration.application(PLAIN_APPLICATION) : item.scope(), surroundings);
    }

    void assemble(LiveAssembly target, @Nullable SetupFunction given) throws Exception {
        SetupFunction function = given == null ? application().orElse(null) : given;
        String name = root.get(RunKeys.FUNC);
        if (function != null) {
            function.assemble(target);
        } else if (!name.isEmpty()) {
            try (Catalog.Lease<SetupFunction> lease = function(SetupFunction.class, RunKeys.FUNC)) {
                lease.instance().assemble(target);
            }
        }
        DeclaredParts.create(target, configuration);
        target.planPools();
    }

    /** The function that a Run key names. */
    <T> Catalog.Lease<T> function(Class<T> type, Key<String> key) {
        try {
            return surroundings.catalog().create(type, root.get(key));
        } catch (DabcException e) {
            throw SetupException.at(
                    root.scope().sourceOf(key).orElse(configuration.context().element()), e);
        }
    }

    void enable() throws Exception {
        if (application().isPresent()) {
            application().get().enable(assembly().orElseThrow());
        }
    }

    void start() throws Exception {
        if (application().isPresent()) {
            startApplication(application().get());
        }
        assembly().orElseThrow().start();
    }

    private void startApplication(Application application) throws Exception {
        int attempt = startAttempts.incrementAndGet();
        application.start();
        try {
            SupervisedThread.runUnlessAbandoned(() -> applicationStarted = true);
        } catch (DabcException tooLate) {
            // The node has failed meanwhile, and nobody else knows that there is something to stop.
            if (attempt == startAttempts.get()) {
                application.stop();
            }
            throw tooLate;
        }
    }

    void stop() throws Exception {
        assembly().ifPresent(LiveAssembly::stop);
        stopApplication();
    }

    private void stopApplication() throws Exception {
        SupervisedThread.requireNotAbandoned();
        if (applicationStarted) {
            applicationStarted = false;
            application().orElseThrow().stop();
        }
    }

    /** On the manager's own thread: every wait in it is limited. Says what was lost or went wrong. */
    List<String> halt(Duration patience) throws InterruptedException {
        List<String> losses = new ArrayList<>();
        if (applicationOpen) {
            runHaltHook(patience, losses, application().orElseThrow()::halting);
        }
        LiveAssembly old = assembly;
        assembly = null;
        if (old != null) {
            losses.addAll(old.halt(patience));
        }
        if (applicationOpen) {
            // Apart, so that a stop() which returns late does not go on to halt the next run.
            runHaltHook(patience, losses, this::stopApplication);
            runHaltHook(patience, losses, application().orElseThrow()::halt);
        }
        return losses;
    }

    /** Lets go of the application, while Halted. The next load makes it anew. */
    List<String> dropApplication(Duration patience) throws InterruptedException {
        List<String> problems = new ArrayList<>();
        PartHost host = applicationHost;
        if (host != null) {
            if (applicationOpen) {
                runHaltHook(patience, problems, host.part()::close);
            }
            applicationOpen = false;
            applicationHost = null;
            host.retire();
        }
        Optional.ofNullable(applicationItem).ifPresent(TreeItem::remove);
        applicationItem = null;
        return problems;
    }

    private void runHaltHook(Duration patience, List<String> problems, Timer.Action hook) throws InterruptedException {
        try {
            Deadline.run("DoHalt", patience, forcedHalt(), () -> "", () -> {
                hook.run();
                return true;
            });
        } catch (DabcException e) {
            problems.add("App: " + DabcException.describe(e));
        }
    }
}
