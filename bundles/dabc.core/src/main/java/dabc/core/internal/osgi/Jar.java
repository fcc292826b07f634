package dabc.core.internal.osgi;

import dabc.core.DabcException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.Version;

/** A bundle's file as it was when it was looked at. Two are equal only if the file has not changed in between. */
record Jar(Path file, Stamp stamp, String name, Version version) {
    private static final int LARGEST_BYTES = 256 << 20;

    record Stamp(long size, Instant modified, String identity) {
        static Stamp of(Path file) throws IOException {
            BasicFileAttributes about = Files.readAttributes(file, BasicFileAttributes.class);
            return new Stamp(about.size(), about.lastModifiedTime().toInstant(), String.valueOf(about.fileKey()));
        }
    }

    /** Throws {@link DabcException} if the file is no bundle, or not yet a whole one. */
    static Jar read(Path file, Stamp stamp) {
        if (stamp.size() > LARGEST_BYTES) {
            throw new DabcException(file + " is over the limit of 256 MiB for a bundle");
        }
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            String name =
                    manifest == null ? null : manifest.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME);
            if (manifest == null || name == null) {
                throw new DabcException(
                        file
                                + " is a jar but no bundle: its manifest has no Bundle-SymbolicName; build it as dabc new-plugin does");
            }
            String version = manifest.getMainAttributes().getValue(Constants.BUNDLE_VERSION);
            return new Jar(file, stamp, name.split(";", 2)[0].strip(), Version.parseVersion(version));
        } catch (ZipException e) {
            throw new DabcException(file + " is not a whole jar: it is damaged, or still being copied", e);
        } catch (IOException | IllegalArgumentException e) {
            throw new DabcException(file + " cannot be read: " + DabcException.describe(e), e);
        }
    }

    /** Installs a copy, so that the file can change or go while the bundle is in use. */
    Bundle install(BundleContext context, int generation, boolean verify) {
        try {
            byte[] bytes = Files.readAllBytes(file);
            if (!Stamp.of(file).equals(stamp)) {
                throw new DabcException(file + " is still being copied");
            }
            if (verify) {
                try (ZipInputStream entries = new ZipInputStream(new ByteArrayInputStream(bytes))) {
                    // Reading an entry checks its CRC.
                    while (entries.getNextEntry() != null) {
                        entries.closeEntry();
                    }
                }
            }
            return context.installBundle(file.toUri() + "#" + generation, new ByteArrayInputStream(bytes));
        } catch (ZipException | EOFException e) {
            throw new DabcException(file + " is damaged: " + e.getMessage(), e);
        } catch (IOException | BundleException e) {
            throw new DabcException(file + " cannot be installed: " + DabcException.describe(e), e);
        }
    }

    String label() {
        return name + " " + version;
    }
}
