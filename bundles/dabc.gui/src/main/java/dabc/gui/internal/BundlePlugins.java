package dabc.gui.internal;

import dabc.core.control.Nodes;
import dabc.event.EventFormat;
import dabc.gui.internal.web.Plugins;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.BundleContext;

/** Finds panels in the bundles' folders {@code dabc-panels/ID/}, and event formats among their services. */
final class BundlePlugins implements Plugins {
    private static final String FOLDER = "dabc-panels/";

    private final BundleContext context;
    private final Nodes nodes;

    BundlePlugins(BundleContext context, Nodes nodes) {
        this.context = context;
        this.nodes = nodes;
    }

    @Override
    public List<String> panels() {
        return Stream.of(context.getBundles())
                .map(bundle -> bundle.getEntryPaths(FOLDER))
                .filter(Objects::nonNull)
                .flatMap(paths -> Collections.list(paths).stream())
                .map(path -> path.substring(FOLDER.length()).replace("/", ""))
                .filter(id -> file(id, "panel.js").isPresent())
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public Optional<URL> file(String panel, String name) {
        return Stream.of(context.getBundles())
                .filter(bundle -> panel.matches("[\\w-]+"))
                .map(bundle -> bundle.getEntry(FOLDER + panel + "/" + name))
                .filter(Objects::nonNull)
                .findFirst();
    }

    @Override
    public List<EventFormat> formats() {
        return nodes.services(EventFormat.class, EventFormat.PREFIX);
    }
}
