package dabc.itests.support;

import dabc.core.DabcName;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Declarative Services components of the shipped bundles, as plain classes on the class path. */
public final class Components {
    private static final Pattern OURS = Pattern.compile("OSGI-INF/(dabc\\.[\\w.$]+)\\.xml");

    /** Those with a {@link DabcName}. */
    public static final List<Class<?>> NAMED = find();

    private Components() {}

    private static List<Class<?>> find() {
        ClassLoader loader = Components.class.getClassLoader();
        List<Class<?>> found = new ArrayList<>();
        try {
            for (URL manifest : Collections.list(loader.getResources("META-INF/MANIFEST.MF"))) {
                try (InputStream in = manifest.openStream()) {
                    String header = new Manifest(in).getMainAttributes().getValue("Service-Component");
                    for (Matcher name = OURS.matcher(String.valueOf(header)); name.find(); ) {
                        // The control room's classes need libraries that only its own bundle can see.
                        if (!name.group(1).startsWith("dabc.gui.")) {
                            found.add(Class.forName(name.group(1), false, loader));
                        }
                    }
                }
            }
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
        found.removeIf(component -> !component.isAnnotationPresent(DabcName.class));
        return List.copyOf(found);
    }
}
