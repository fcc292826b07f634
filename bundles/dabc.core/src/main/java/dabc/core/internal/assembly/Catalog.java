package dabc.core.internal.assembly;

import dabc.core.DabcException;
import dabc.core.Part;
import dabc.core.UrlScheme;
import dabc.core.internal.tree.Nearest;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** Where a node gets libraries and named components: the OSGi framework, or a list of classes in a test. */
public interface Catalog {
    /** Makes a {@code <lib>}'s components available. Throws {@link DabcException} if there is no such library. */
    void load(String library);

    /** Throws {@link DabcException} if there is no such component, or it cannot be made. */
    <T> Lease<T> create(Class<T> service, String name);

    /** The declared names that begin like this, in order. It starts no bundle. */
    default List<String> declaredWithPrefix(String prefix) {
        return List.of();
    }

    /** The versions of the bundles in use, by their names. */
    default Map<String, String> versions() {
        return Map.of();
    }

    /** The bundle that a class comes from, with its version. */
    default String origin(Class<?> type) {
        return type.getName();
    }

    /** An instance and the duty to give it back. One that code made directly has an empty name. */
    record Lease<T>(T instance, String name, Runnable giveBack) implements AutoCloseable {
        public static <T> Lease<T> of(T instance) {
            return new Lease<>(instance, "", () -> {});
        }

        @Override
        public void close() {
            giveBack.run();
        }
    }

    /** A part that must be of this kind. */
    default <T extends Part> Lease<T> createPart(Class<T> kind, String kindName, String className) {
        Lease<Part> lease = create(Part.class, className);
        if (!kind.isInstance(lease.instance())) {
            lease.close();
            throw new DabcException(className + " is not " + kindName);
        }
        return new Lease<>(kind.cast(lease.instance()), className, lease.giveBack());
    }

    /** The message for a name that is not among the known ones. */
    static DabcException unknown(Class<?> service, String name, Collection<String> known) {
        String what = service == Part.class ? "class" : service == UrlScheme.class ? "kind of URL" : "function";
        // A name such as format:mbs says by itself what it is.
        if (what.equals("function") && name.matches("[a-z]+:[^:]*")) {
            String prefix = name.substring(0, name.indexOf(':') + 1);
            List<String> ofItsKind = known.stream()
                    .filter(each -> each.startsWith(prefix))
                    .map(each -> each.substring(prefix.length()))
                    .toList();
            return unknownOfKind(prefix.replace(":", ""), name.substring(prefix.length()), ofItsKind);
        }
        return unknownOfKind(what, name, known);
    }

    private static DabcException unknownOfKind(String what, String name, Collection<String> known) {
        String hint = Nearest.hint(name, known);
        return new DabcException(
                "unknown " + what + " " + name + (hint.isEmpty() ? "; is its bundle in a deploy folder?" : hint));
    }
}
