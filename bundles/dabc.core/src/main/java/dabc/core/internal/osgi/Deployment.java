package dabc.core.internal.osgi;

import static java.util.Objects.requireNonNull;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Log;
import dabc.core.control.Plugin;
import dabc.core.internal.assembly.Maintenance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/**
 * Keeps the framework's bundles in step with the deploy folders. Those that are there at the start are started only
 * when something needs them. While there is a node, changes are made between its transitions.
 */
final class Deployment {
    private record Installed(Jar jar, Bundle bundle) {}

    private record Failure(Jar jar, String reason) {}

    private final BundleContext context;
    private final Updater updater;
    private final Folders folders = new Folders();
    private final Map<String, Installed> installed = new ConcurrentHashMap<>();
    private final Map<String, Failure> failed = new ConcurrentHashMap<>();
    private final Map<String, String> pending = new ConcurrentHashMap<>();
    private final Map<String, String> unresolved = new ConcurrentHashMap<>();
    private volatile List<String> unusable = List.of();
    private int generation;

    Deployment(BundleContext context, ServiceCatalog catalog) {
        this.context = context;
        this.updater = new Updater(context, catalog);
    }

    /** Adds folders, and installs what is new in them. Only while there is no node. */
    synchronized void addFolders(List<Path> more) {
        more.forEach(folders::addFolder);
        try {
            reconcile(null, (level, text) -> {});
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized List<Path> folders() {
        return folders.folders();
    }

    /** The bundle of a jar that a setup names by its path. */
    synchronized Bundle installJar(Path path) {
        Path file = path.toAbsolutePath().normalize();
        try {
            Jar jar = folders.look(file);
            folders.addJar(file);
            return installed
                    .computeIfAbsent(jar.name(), unused -> new Installed(jar, jar.install(context, ++generation, true)))
                    .bundle();
        } catch (IOException e) {
            throw new DabcException("cannot read " + path + ": " + DabcException.describe(e), e);
        }
    }

    /** @param node null before a node has been made, when nothing is started and nothing is in use */
    synchronized void reconcile(@Nullable Maintenance node, Log log) throws InterruptedException {
        Folders.Contents contents = folders.scan();
        unusable = contents.unusable().values().stream().distinct().toList();
        pending.clear();
        failed.values().removeIf(failure -> !contents.byName().containsValue(failure.jar()));
        boolean arrivals = false;
        for (Jar jar : contents.byName().values()) {
            if (!installed.containsKey(jar.name()) && !failed.containsKey(jar.name())) {
                arrivals |= install(jar, node != null, log);
            }
        }
        for (Installed present : List.copyOf(installed.values())) {
            Jar wanted = contents.byName().get(present.jar().name());
            // A file that is being overwritten is neither gone nor a reason to fall back on an older one.
            if (contents.unusable().containsKey(present.jar().file())
                    || present.jar().equals(wanted)) {
                continue;
            }
            if (wanted == null) {
                remove(present, node, log);
            } else if (arrivals || !failed.containsKey(wanted.name())) {
                arrivals |= update(present, wanted, node, log);
            }
        }
        if (node != null && arrivals) {
            startArrivals(node);
        }
    }

    private boolean install(Jar jar, boolean live, Log log) {
        try {
            installed.put(jar.name(), new Installed(jar, jar.install(context, ++generation, live)));
            log.info("Deployed " + jar.label());
            if (live) {
                unresolved.put(jar.name(), "");
            }
            return true;
        } catch (DabcException e) {
            failed.put(jar.name(), new Failure(jar, DabcException.describe(e)));
            return false;
        }
    }

    // One that lacks a package is tried again whenever another arrives.
    private void startArrivals(Maintenance node) throws InterruptedException {
        for (String name : List.copyOf(unresolved.keySet())) {
            try {
                Bundle bundle = requireNonNull(installed.get(name)).bundle();
                node.supervised("deploy", () -> Bundles.start(bundle));
                unresolved.remove(name);
            } catch (DabcException e) {
                unresolved.put(name, DabcException.describe(e));
            }
        }
    }

    private boolean update(Installed old, Jar jar, @Nullable Maintenance node, Log log) throws InterruptedException {
        try {
            Bundle fresh = updater.update(old.bundle(), () -> jar.install(context, ++generation, node != null), node);
            installed.put(jar.name(), new Installed(jar, fresh));
            failed.remove(jar.name());
            unresolved.remove(jar.name());
            log.info("Updated " + old.jar().label() + " to " + jar.version());
            return true;
        } catch (Updater.MustWait e) {
            pending.put(jar.name(), "the update to " + jar.label() + " waits until Halted: " + e.getMessage());
        } catch (DabcException e) {
            failed.put(
                    jar.name(),
                    new Failure(
                            jar,
                            "the update to " + jar.label() + " failed, and "
                                    + old.jar().version() + " stays: " + DabcException.describe(e)));
        }
        return false;
    }

    private void remove(Installed old, @Nullable Maintenance node, Log log) throws InterruptedException {
        String name = old.jar().name();
        try {
            updater.remove(old.bundle(), node);
            installed.remove(name);
            unresolved.remove(name);
            log.info("Removed " + old.jar().label());
        } catch (DabcException e) {
            pending.put(name, "the removal of " + old.jar().label() + " waits: " + DabcException.describe(e));
        }
    }

    /** What is wrong with the jars in the folders. Any thread. */
    List<String> problems() {
        return Stream.of(unusable.stream(), failed.values().stream().map(Failure::reason), unresolved.values().stream())
                .flatMap(lines -> lines)
                .filter(line -> !line.isEmpty())
                .sorted()
                .toList();
    }

    /** Any thread. */
    List<String> pending() {
        return pending.values().stream().sorted().toList();
    }

    /** Any thread. */
    List<Plugin> plugins() {
        return new TreeMap<>(installed).values().stream().map(this::describe).toList();
    }

    private Plugin describe(Installed plugin) {
        String name = plugin.jar().name();
        Bundle bundle = plugin.bundle();
        Failure failure = failed.get(name);
        return new Plugin(
                name,
                plugin.jar().version().toString(),
                plugin.jar().file(),
                bundle.getState() == Bundle.ACTIVE,
                Bundles.declared(bundle, DabcName.LIBRARY).sorted().toList(),
                Bundles.declared(bundle, DabcName.PROPERTY).sorted().toList(),
                failure != null ? failure.reason() : pending.getOrDefault(name, unresolved.getOrDefault(name, "")));
    }
}
