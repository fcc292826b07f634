package dabc.gui.internal;

import dabc.core.DabcName;
import dabc.gui.internal.board.Journal;
import dabc.gui.internal.web.Plugins;
import dabc.mbs.SubeventDecoder;
import java.net.URL;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.wiring.BundleRevision;

/** Finds panels in the bundles' folders {@code dabc-panels/ID/}, and decoders among their services. */
final class BundlePlugins implements Plugins {
    private static final String FOLDER = "dabc-panels/";
    private static final String DECODER = "lmd dump:";

    private final BundleContext context;
    private final Journal journal;

    BundlePlugins(BundleContext context, Journal journal) {
        this.context = context;
        this.journal = journal;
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
    public List<SubeventDecoder> decoders() {
        Stream.of(context.getBundles()).filter(BundlePlugins::hasDecoder).forEach(this::start);
        try {
            return context.getServiceReferences(SubeventDecoder.class, null).stream()
                    .map(context::getService)
                    .filter(Objects::nonNull)
                    .toList();
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean hasDecoder(Bundle bundle) {
        BundleRevision revision = bundle.adapt(BundleRevision.class);
        return revision != null
                && revision.getDeclaredCapabilities(DabcName.PROPERTY).stream()
                        .anyMatch(each -> String.valueOf(each.getAttributes().get(DabcName.PROPERTY))
                                .startsWith(DECODER));
    }

    private void start(Bundle bundle) {
        try {
            bundle.start();
        } catch (BundleException e) {
            journal.note(
                    System.Logger.Level.WARNING, bundle.getSymbolicName() + " cannot decode events: " + e.getMessage());
        }
    }
}
