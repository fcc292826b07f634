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
import dabc.core.internal.tree.TreeItem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What each transition does. One thread at a time runs it, on the manager's behalf. */
final class Lifecycle {
    private static final String PLAIN_APPLICATION = "dabc::Application";

    private final TreeItem root;
    private final Surroundings surroundings;
    private final Configuration configuration;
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
        // The item of an attempt that failed has stayed, so that the bad value could be mended.
        Optional.ofNullable(applicationItem).ifPresent(TreeItem::remove);
        TreeItem item = root.addChild("App", Item.Kind.APPLICATION, configuration.application(className.text()));
        applicationItem = item;
        PartHost host = new PartHost(lease, item, item.scope(), null, surroundings);
        try {
            host.configure(true);
        } catch (DabcException e) {
            lease.close();
            throw e;
        }
        applicationHost = host;
    }

    void configure(@Nullable SetupFunction function) throws Exception {
        load();
        PartHost host = applicationHost;
        if (host != null) {
            host.refreshSettings();
            if (!applicationOpen) {
                openApplication(host);
            }
        }
        LiveAssembly fresh = newAssembly(root);
        assembly = fresh;
        assemble(fresh, function);
        fresh.open();
        if (application().isPresent()) {
            application().get().configured(fresh);
        }
        workers = application().map(Application::workers).orElse(List.of());
    }

    /** Those that the application named at the last DoConfigure. */
    List<Member> workers() {
        return workers;
    }

    private void openApplication(PartHost host) throws Exception {
        try {
            host.part().open();
            applicationOpen = true;
        } finally {
            if (!applicationOpen) {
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
            application().get().start();
            applicationStarted = true;
        }
        assembly().orElseThrow().start();
    }

    void stop() throws Exception {
        assembly().ifPresent(LiveAssembly::stop);
        stopApplication();
    }

    private void stopApplication() throws Exception {
        if (applicationStarted) {
            applicationStarted = false;
            application().orElseThrow().stop();
        }
    }

    /** On the manager's own thread: every wait in it is limited. Says what was lost or went wrong. */
    List<String> halt(Duration patience) throws InterruptedException {
        List<String> losses = new ArrayList<>();
        if (applicationOpen) {
            lastWords(patience, losses, application().orElseThrow()::halting);
        }
        LiveAssembly old = assembly;
        assembly = null;
        if (old != null) {
            losses.addAll(old.halt(patience));
        }
        if (applicationOpen) {
            Application application = application().orElseThrow();
            lastWords(patience, losses, () -> {
                try (AutoCloseable halting = application::halt) {
                    stopApplication();
                }
            });
        }
        return losses;
    }

    /** Lets go of the application, while Halted. The next load makes it anew. */
    List<String> dropApplication(Duration patience) throws InterruptedException {
        List<String> problems = new ArrayList<>();
        PartHost host = applicationHost;
        if (host != null) {
            if (applicationOpen) {
                lastWords(patience, problems, host.part()::close);
            }
            applicationOpen = false;
            applicationHost = null;
            host.retire();
        }
        Optional.ofNullable(applicationItem).ifPresent(TreeItem::remove);
        applicationItem = null;
        return problems;
    }

    private static void lastWords(Duration patience, List<String> problems, Timer.Action hook)
            throws InterruptedException {
        try {
            Deadline.run("DoHalt", patience, () -> "", () -> {
                hook.run();
                return true;
            });
        } catch (DabcException e) {
            problems.add("App: " + DabcException.describe(e));
        }
    }
}
