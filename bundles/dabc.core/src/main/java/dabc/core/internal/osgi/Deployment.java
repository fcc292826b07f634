package dabc.core.internal.osgi;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;

/** The bundles in the deploy folders. They are installed at once, but started only when something needs them. */
public final class Deployment {
    private final BundleContext context;
    private final Map<Path, Bundle> byFile = new HashMap<>();

    Deployment(BundleContext context) {
        this.context = context;
    }

    /** The installation's folder and the user's. */
    List<Path> standardFolders() {
        return Stream.of(context.getProperty("dabc.home"), System.getenv("DABCUSERDIR"))
                .filter(parent -> parent != null && !parent.isEmpty())
                .map(parent -> Path.of(parent, "deploy"))
                .filter(Files::isDirectory)
                .toList();
    }

    /** Installs a folder's jars. One that cannot be installed harms nothing, and is reported. */
    public void scan(Path folder, Consumer<String> complaints) {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                try {
                    install(jar);
                } catch (DabcException e) {
                    complaints.accept(DabcException.describe(e));
                }
            }
        } catch (IOException e) {
            throw new DabcException("cannot read the deploy folder " + folder + ": " + DabcException.describe(e), e);
        }
    }

    synchronized Bundle install(Path jar) {
        return byFile.computeIfAbsent(jar.toAbsolutePath().normalize(), file -> {
            try (InputStream bytes = Files.newInputStream(file)) {
                return context.installBundle(file.toUri().toString(), bytes);
            } catch (IOException | BundleException e) {
                throw new DabcException(file + " cannot be installed: " + DabcException.describe(e), e);
            }
        });
    }

    /** The bundles that new parts are made from. */
    List<Bundle> current() {
        return List.of(context.getBundles());
    }
}
