package dabc.core.internal.osgi;

import dabc.core.DabcException;
import dabc.core.ProcessingModule;
import dabc.core.internal.assembly.Maintenance;
import dabc.core.internal.assembly.NotLiveException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/**
 * Replaces or removes one bundle without harm to the node. A new version is installed beside the old one, which goes
 * only when all its modules have moved over, so there is always something to go back to.
 */
final class Updater {
    /** The change cannot be made now, and nothing has been changed. */
    static final class MustWait extends DabcException {
        MustWait(String reason) {
            super(reason);
        }
    }

    private static final long REFRESH_PATIENCE_S = 30;

    private final BundleContext context;
    private final ServiceCatalog catalog;

    Updater(BundleContext context, ServiceCatalog catalog) {
        this.context = context;
        this.catalog = catalog;
    }

    /** Gives the new bundle. If it throws, the old one is as it was. */
    Bundle update(Bundle old, Supplier<Bundle> installer, @Nullable Maintenance node) throws InterruptedException {
        List<Maintenance.Use> uses = usesOf(old, node);
        for (Maintenance.Use use : uses) {
            boolean replaceable = !use.replaceableAs().isEmpty() && old.equals(FrameworkUtil.getBundle(use.type()));
            if (!replaceable && node != null && !node.isHalted()) {
                throw new MustWait(use.path() + " is in use");
            }
        }
        Bundle fresh = installer.get();
        boolean done = false;
        try {
            if (node != null) {
                startBeside(fresh, node);
                if (!node.isHalted()) {
                    moveModules(uses, old, fresh, node);
                } else if (!uses.isEmpty()) {
                    node.dropApplication();
                }
            }
            done = true;
        } catch (NotLiveException e) {
            throw new MustWait(DabcException.describe(e));
        } finally {
            // A module that could not be moved back still needs the new version's classes.
            if (done
                    || node == null
                    || node.uses().stream().noneMatch(use -> fresh.equals(FrameworkUtil.getBundle(use.type())))) {
                uninstall(done ? old : fresh);
            }
        }
        return fresh;
    }

    private void moveModules(List<Maintenance.Use> modules, Bundle old, Bundle fresh, Maintenance node)
            throws InterruptedException {
        int moved = 0;
        try {
            for (; moved < modules.size(); moved++) {
                move(modules.get(moved), fresh, node);
            }
        } catch (DabcException e) {
            for (Maintenance.Use module : modules.subList(0, moved)) {
                move(module, old, node);
            }
            throw e;
        }
    }

    private void move(Maintenance.Use module, Bundle to, Maintenance node) throws InterruptedException {
        node.replace(
                module,
                () -> catalog.restrictedTo(to).createPart(ProcessingModule.class, "a module", module.replaceableAs()));
    }

    void remove(Bundle bundle, @Nullable Maintenance node) throws InterruptedException {
        List<Maintenance.Use> uses = usesOf(bundle, node);
        if (node != null && !uses.isEmpty()) {
            node.halt("the bundle " + Bundles.label(bundle) + " was removed while "
                    + uses.get(0).path() + " was using it");
            if (!usesOf(bundle, node).isEmpty()) {
                node.dropApplication();
            }
        }
        uninstall(bundle);
    }

    /** The parts that come from this bundle, or from one that depends on it and so is restarted with it. */
    private List<Maintenance.Use> usesOf(Bundle bundle, @Nullable Maintenance node) {
        Collection<Bundle> affected = wiring().getDependencyClosure(List.of(bundle));
        catalog.runningFrom(affected).ifPresent(name -> {
            throw new MustWait(name + " is running");
        });
        return node == null
                ? List.of()
                : node.uses().stream()
                        .filter(use -> affected.contains(FrameworkUtil.getBundle(use.type())))
                        .toList();
    }

    private void startBeside(Bundle fresh, Maintenance node) throws InterruptedException {
        ServiceRegistration<ResolverHookFactory> hook =
                context.registerService(ResolverHookFactory.class, triggers -> new KeepVersionsApart(), null);
        try {
            node.supervised("deploy", () -> Bundles.start(fresh));
        } finally {
            hook.unregister();
        }
    }

    private void uninstall(Bundle bundle) throws InterruptedException {
        boolean hasDependents = wiring().getDependencyClosure(List.of(bundle)).size() > 1;
        try {
            bundle.uninstall();
        } catch (BundleException e) {
            throw new DabcException(Bundles.label(bundle) + " cannot be uninstalled: " + DabcException.describe(e), e);
        }
        if (hasDependents) {
            CountDownLatch refreshed = new CountDownLatch(1);
            wiring().refreshBundles(List.of(bundle), event -> refreshed.countDown());
            if (!refreshed.await(REFRESH_PATIENCE_S, TimeUnit.SECONDS)) {
                throw new DabcException("the bundles that use " + Bundles.label(bundle) + " did not restart");
            }
        }
    }

    private FrameworkWiring wiring() {
        return context.getBundle(Constants.SYSTEM_BUNDLE_ID).adapt(FrameworkWiring.class);
    }

    /** A bundle may import what it exports, and would then be wired to the very version that it replaces. */
    private static final class KeepVersionsApart implements ResolverHook {
        @Override
        public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
            BundleRevision asking = requirement.getRevision();
            candidates.removeIf(candidate -> !candidate.getRevision().equals(asking)
                    && Objects.equals(candidate.getRevision().getSymbolicName(), asking.getSymbolicName()));
        }

        @Override
        public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {
            collisions.clear();
        }

        @Override
        public void filterResolvable(Collection<BundleRevision> candidates) {}

        @Override
        public void end() {}
    }
}
