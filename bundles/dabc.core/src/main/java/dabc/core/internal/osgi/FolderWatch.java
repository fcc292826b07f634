package dabc.core.internal.osgi;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.apache.felix.fileinstall.ArtifactInstaller;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.ConfigurationException;
import org.osgi.service.cm.ManagedServiceFactory;

/**
 * Has Felix File Install watch the deploy folders. It is told to leave the jars to us, because on its own it would
 * stop a bundle before it knows whether the new one works.
 */
final class FolderWatch implements ArtifactInstaller {
    private static final String FILE_INSTALL = "org.apache.felix.fileinstall";
    private static final String PREFIX = "felix.fileinstall.";

    /** A file is reported when it has not changed between two polls. Polling is much of what an idle node costs. */
    private static final int POLL_MS = 500;

    /** "rm old.jar; cp new.jar" is an update, and must not halt the run as a removal does. */
    private static final long REMOVAL_DELAY_MS = 1500;

    private final BundleContext context;
    private final LongConsumer onChange;
    private final Set<Path> watched = new HashSet<>();

    /** @param onChange is told, on File Install's threads, in how many milliseconds to look at the folders */
    FolderWatch(BundleContext context, LongConsumer onChange) {
        this.context = context;
        this.onChange = onChange;
    }

    /** Watches those of these folders that exist, for as long as the framework runs. */
    void follow(List<Path> folders) throws IOException, ConfigurationException, InvalidSyntaxException {
        for (Path folder : folders) {
            if (Files.isDirectory(folder) && watched.add(folder)) {
                String scratch = Files.createDirectories(
                                context.getDataFile("fileinstall").toPath())
                        .toString();
                if (watched.size() == 1) {
                    startFileInstall(scratch);
                }
                // Config Admin would deliver this later, perhaps to a File Install that is stopping by then.
                watchers()
                        .updated(
                                FILE_INSTALL + "." + watched.size(),
                                FrameworkUtil.asDictionary(Map.of(
                                        PREFIX + "dir",
                                        folder.toString(),
                                        PREFIX + "tmpdir",
                                        scratch,
                                        PREFIX + "filter",
                                        "[^.].*[.]jar",
                                        // It would try to pack each subfolder as a bundle, whatever the filter.
                                        PREFIX + "subdir.mode",
                                        "skip",
                                        PREFIX + "poll",
                                        Integer.toString(POLL_MS),
                                        // Change notices do not cross a network file system, where installations often
                                        // are.
                                        PREFIX + "disableNio2",
                                        "true",
                                        PREFIX + "noInitialDelay",
                                        "true")));
            }
        }
    }

    private ManagedServiceFactory watchers() throws InvalidSyntaxException {
        return context.getService(
                context.getServiceReferences(ManagedServiceFactory.class, "(service.pid=" + FILE_INSTALL + ")")
                        .iterator()
                        .next());
    }

    private void startFileInstall(String scratch) {
        context.registerService(ArtifactInstaller.class, this, null);
        // File Install always watches one folder of its own, by default ./load, which it would make.
        System.setProperty(PREFIX + "dir", scratch);
        System.setProperty(PREFIX + "tmpdir", scratch);
        System.setProperty(PREFIX + "disableNio2", "true");
        System.setProperty(PREFIX + "poll", Long.toString(TimeUnit.HOURS.toMillis(1)));
        // It would sleep through its first poll interval under a lock that stopping it needs.
        System.setProperty(PREFIX + "noInitialDelay", "true");
        Bundles.start(FrameworkUtil.getBundle(ArtifactInstaller.class));
    }

    @Override
    public boolean canHandle(File file) {
        return Folders.isJar(file.toPath());
    }

    @Override
    public void install(File file) {
        onChange.accept(0);
    }

    @Override
    public void update(File file) {
        onChange.accept(0);
    }

    @Override
    public void uninstall(File file) {
        onChange.accept(REMOVAL_DELAY_MS);
    }
}
