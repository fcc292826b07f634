package dabc.core.internal.osgi;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.Part;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.tree.Nearest;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceObjects;
import org.osgi.framework.ServiceReference;

/** Finds components in the service registry, and starts the bundle that declares one when it is first asked for. */
public final class ServiceCatalog implements Catalog {
    private final BundleContext context;
    private final Deployment deployment;

    /** The components other than parts that are in use, such as the subcommand, and where they come from. */
    private final Queue<Map.Entry<String, Bundle>> running = new ConcurrentLinkedQueue<>();

    ServiceCatalog(BundleContext context) {
        this.context = context;
        this.deployment = new Deployment(context, this);
    }

    Deployment deployment() {
        return deployment;
    }

    /** The name of a subcommand or function from one of these bundles that is running now. */
    Optional<String> runningFrom(Collection<Bundle> bundles) {
        return running.stream()
                .filter(entry -> bundles.contains(entry.getValue()))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** For the time when two versions of a bundle are installed. */
    Catalog restrictedTo(Bundle bundle) {
        return new Catalog() {
            @Override
            public void load(String library) {
                ServiceCatalog.this.load(library);
            }

            @Override
            public <T> Lease<T> create(Class<T> service, String name) {
                return ServiceCatalog.this.create(service, name, List.of(bundle));
            }
        };
    }

    @Override
    public Map<String, String> versions() {
        return bundles().stream()
                .filter(bundle -> bundle.getState() > Bundle.INSTALLED && bundle.getSymbolicName() != null)
                .collect(Collectors.toMap(
                        Bundle::getSymbolicName, bundle -> bundle.getVersion().toString(), (older, newer) -> older));
    }

    @Override
    public String origin(Class<?> type) {
        return Optional.ofNullable(FrameworkUtil.getBundle(type))
                .map(Bundles::label)
                .orElse(type.getName());
    }

    private List<Bundle> bundles() {
        return List.of(context.getBundles());
    }

    @Override
    public void load(String library) {
        String fileName = library.substring(library.lastIndexOf('/') + 1);
        if (fileName.endsWith(".jar")) {
            Bundles.start(deployment.installJar(Path.of(library)));
            return;
        }
        List<Bundle> providers = bundles().stream()
                .filter(bundle -> library.equals(bundle.getSymbolicName())
                        || Bundles.declared(bundle, DabcName.LIBRARY).anyMatch(fileName::equals))
                .toList();
        if (providers.isEmpty()) {
            String hint = Nearest.hint(fileName, declared(DabcName.LIBRARY));
            throw new DabcException(
                    "unknown library " + fileName + ": no bundle in a deploy folder stands for it" + hint);
        }
        providers.forEach(Bundles::start);
    }

    @Override
    public <T> Lease<T> create(Class<T> service, String name) {
        return create(service, name, bundles());
    }

    private <T> Lease<T> create(Class<T> service, String name, List<Bundle> bundles) {
        bundles.stream()
                .filter(bundle -> Bundles.declared(bundle, DabcName.PROPERTY).anyMatch(name::equals))
                .forEach(Bundles::start);
        ServiceReference<T> reference = references(service, bundles)
                .filter(each -> name.equals(each.getProperty(DabcName.PROPERTY)))
                .max(Comparator.naturalOrder())
                .orElseThrow(() -> Catalog.unknown(service, name, declared(DabcName.PROPERTY)));
        ServiceObjects<T> objects = context.getServiceObjects(reference);
        T instance = objects == null ? null : objects.getService();
        if (objects == null || instance == null) {
            throw new DabcException(name + " cannot be made: " + whyNot(reference));
        }
        Map.Entry<String, Bundle> token = Map.entry(name, reference.getBundle());
        if (service != Part.class) {
            running.add(token);
        }
        return new Lease<>(instance, name, () -> {
            running.remove(token);
            // The service is gone if its bundle has stopped, and with it all instances.
            if (reference.getBundle() != null) {
                objects.ungetService(instance);
            }
        });
    }

    /** Whether some bundle declares this name. */
    public boolean isDeclared(String name) {
        return declared(DabcName.PROPERTY).contains(name);
    }

    @Override
    public List<String> declaredWithPrefix(String prefix) {
        return declared(DabcName.PROPERTY).stream()
                .filter(name -> name.startsWith(prefix))
                .sorted()
                .distinct()
                .toList();
    }

    /** Starts the bundles that declare a name which begins like this, as far as they can start. */
    public void startDeclaring(String prefix, Consumer<String> complaints) {
        for (Bundle bundle : bundles()) {
            try {
                if (Bundles.declared(bundle, DabcName.PROPERTY).anyMatch(name -> name.startsWith(prefix))) {
                    Bundles.start(bundle);
                }
            } catch (DabcException e) {
                complaints.accept(DabcException.describe(e));
            }
        }
    }

    /** The names of all components of a kind. It starts every bundle that has any component and can start. */
    public List<String> names(Class<?> service, Consumer<String> complaints) {
        startDeclaring("", complaints);
        return startedNames(service);
    }

    /** The same, as far as their bundles are started. */
    List<String> startedNames(Class<?> service) {
        return references(service, bundles())
                .map(reference -> reference.getProperty(DabcName.PROPERTY))
                .filter(Objects::nonNull)
                .map(Object::toString)
                .sorted()
                .distinct()
                .toList();
    }

    /** The best service of each name that begins like this. Unlike a lease, it holds up no update. */
    <T> List<T> services(Class<T> service, String prefix, Consumer<String> complaints) {
        startDeclaring(prefix, complaints);
        Map<String, T> byName = new TreeMap<>();
        references(service, bundles()).sorted().forEach(reference -> {
            if (reference.getProperty(DabcName.PROPERTY) instanceof String name && name.startsWith(prefix)) {
                Optional.ofNullable(context.getService(reference)).ifPresent(found -> byName.put(name, found));
            }
        });
        return List.copyOf(byName.values());
    }

    private List<String> declared(String namespace) {
        return bundles().stream()
                .flatMap(bundle -> Bundles.declared(bundle, namespace))
                .toList();
    }

    private <T> Stream<ServiceReference<T>> references(Class<T> service, List<Bundle> bundles) {
        try {
            return context.getServiceReferences(service, null).stream()
                    .filter(reference -> reference.getBundle() != null && bundles.contains(reference.getBundle()));
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Declarative Services keeps a constructor's exception to itself, so the constructor is asked again. */
    private static String whyNot(ServiceReference<?> reference) {
        try {
            reference
                    .getBundle()
                    .loadClass(String.valueOf(reference.getProperty("component.name")))
                    .getConstructor()
                    .newInstance();
            return "its activation failed";
        } catch (ClassNotFoundException | NoSuchMethodException | IllegalAccessException e) {
            return "its class and its constructor must be public, and its references satisfied";
        } catch (ReflectiveOperationException | LinkageError e) {
            return DabcException.describe(e.getCause() == null || e instanceof NoClassDefFoundError ? e : e.getCause());
        }
    }
}
