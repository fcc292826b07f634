package dabc.itests.api;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What plug-ins can see of classes, as lines that each begin with the class's name. */
final class Signatures {
    /** Marks a type that only its own bundle implements, so that it may gain abstract methods. */
    private static final String PROVIDED = "is implemented by the framework only";

    private Signatures() {}

    /** Of the packages that the distribution's own bundles export. */
    static Set<String> exported(Path home) throws IOException, ReflectiveOperationException {
        List<Path> jars;
        try (Stream<Path> files = Stream.concat(Files.list(home.resolve("lib")), Files.list(home.resolve("deploy")))) {
            jars = files.filter(file -> file.toString().endsWith(".jar")).toList();
        }
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        Set<String> lines = new TreeSet<>();
        try (URLClassLoader loader =
                new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            for (Path jar : jars) {
                for (String name : exportedClasses(jar)) {
                    lines.addAll(of(loader.loadClass(name)));
                }
            }
        }
        return lines;
    }

    private static List<String> exportedClasses(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            String header = file.getManifest().getMainAttributes().getValue("Export-Package");
            Set<String> packages =
                    header == null || !jar.getFileName().toString().startsWith("dabc.")
                            ? Set.of()
                            : Stream.of(header.replaceAll("\"[^\"]*\"", "").split(","))
                                    .map(clause -> clause.split(";")[0].strip())
                                    .collect(Collectors.toSet());
            return file.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.endsWith(".class") && !name.contains("-"))
                    .map(name -> name.replaceFirst("\\.class$", "").replace('/', '.'))
                    .filter(name -> packages.contains(name.substring(0, Math.max(0, name.lastIndexOf('.')))))
                    .toList();
        }
    }

    static Set<String> of(Class<?> type) throws IOException, IllegalAccessException {
        for (Class<?> outer = type; outer != null; outer = outer.getDeclaringClass()) {
            if (!isVisible(outer.getModifiers())) {
                return Set.of();
            }
        }
        List<String> facts = new ArrayList<>(List.of(type.toGenericString().replace(type.getName(), "")));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .forEach(parent -> facts.add("is a " + parent.getTypeName()));
        if (isProviderType(type)) {
            facts.add(PROVIDED);
        }
        Stream.of(type.getDeclaredConstructors())
                .filter(Signatures::isPromised)
                .map(Constructor::toGenericString)
                .forEach(facts::add);
        Stream.of(type.getDeclaredMethods())
                .filter(Signatures::isPromised)
                .map(Method::toGenericString)
                .forEach(facts::add);
        for (Field field : Stream.of(type.getDeclaredFields())
                .filter(Signatures::isPromised)
                .toList()) {
            // A compiler copies these values into the plug-in.
            boolean isConstant = Modifier.isStatic(field.getModifiers())
                    && (field.getType().isPrimitive() || field.getType() == String.class);
            facts.add(
                    field.toGenericString() + (isConstant && field.trySetAccessible() ? " = " + field.get(null) : ""));
        }
        return facts.stream()
                .map(fact -> fact.replace(type.getName() + ".", "")
                        .replace("java.lang.", "")
                        .replace("synchronized ", "")
                        .strip())
                .map(fact -> type.getName() + " " + fact)
                .collect(Collectors.toSet());
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isPromised(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    /** The annotation is in the class file, but not kept for reflection. */
    private static boolean isProviderType(Class<?> type) throws IOException {
        try (InputStream in = type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
                    .contains("Lorg/osgi/annotation/versioning/ProviderType;");
        }
    }

    /** What has gone or changed, and what a plug-in's classes would now have to implement. */
    static List<String> breaks(Set<String> recorded, Set<String> present) {
        Set<String> knownTypes = recorded.stream().map(Signatures::typeOf).collect(Collectors.toSet());
        Stream<String> gone =
                recorded.stream().filter(line -> !present.contains(line)).map(line -> "gone: " + line);
        Stream<String> demanded = present.stream()
                .filter(line -> !recorded.contains(line) && knownTypes.contains(typeOf(line)))
                .filter(line -> line.contains(" abstract ") && line.contains("(") || line.endsWith(PROVIDED))
                .filter(line -> !recorded.contains(typeOf(line) + " " + PROVIDED))
                .map(line -> "new demand: " + line);
        return Stream.concat(gone, demanded).sorted().toList();
    }

    private static String typeOf(String line) {
        return line.substring(0, line.indexOf(' '));
    }
}
