package dabc.core.testing;

import dabc.core.DabcException;
import dabc.core.DabcName;
import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.internal.assembly.Catalog;
import dabc.core.internal.config.SettingsStore;
import dabc.core.internal.node.LocalNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes nodes whose components are plain classes on the class path. */
public final class TestNodes {
    private TestNodes() {}

    /**
     * A Halted node. Every {@code <lib>} counts as loaded.
     *
     * @param components classes with a {@link DabcName} and a constructor without arguments
     */
    public static Node open(NodeOptions options, List<Class<?>> components) {
        return LocalNode.open(
                LocalNode.contextOf(options), SettingsStore.inMemory(), new ClassCatalog(components), options);
    }

    private static final class ClassCatalog implements Catalog {
        private final Map<String, Class<?>> byName = new HashMap<>();

        ClassCatalog(List<Class<?>> components) {
            for (Class<?> component : components) {
                DabcName name = component.getAnnotation(DabcName.class);
                if (name == null) {
                    throw new DabcException(component.getName() + " has no @DabcName");
                }
                byName.put(name.value(), component);
            }
        }

        @Override
        public void load(String library) {}

        @Override
        public List<String> declaredWithPrefix(String prefix) {
            return byName.keySet().stream()
                    .filter(name -> name.startsWith(prefix))
                    .sorted()
                    .toList();
        }

        @Override
        public <T> Lease<T> create(Class<T> service, String name) {
            Class<?> component = byName.get(name);
            if (component == null || !service.isAssignableFrom(component)) {
                throw Catalog.unknown(service, name, byName.keySet());
            }
            try {
                return new Lease<>(service.cast(component.getConstructor().newInstance()), name, () -> {});
            } catch (ReflectiveOperationException e) {
                throw new DabcException(
                        name + " cannot be made: " + DabcException.describe(e.getCause() == null ? e : e.getCause()),
                        e);
            }
        }
    }
}
