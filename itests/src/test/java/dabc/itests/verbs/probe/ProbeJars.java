package dabc.itests.verbs.probe;

import dabc.itests.support.Places;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarInputStream;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.awaitility.Awaitility;
import org.hamcrest.Matcher;

/** Fills a probe's folder: the tests as a bundle in deploy/, and beside it a newer version of the verbs bundle. */
final class ProbeJars {
    private ProbeJars() {}

    static void writeTo(Path folder) throws IOException {
        writeProbe(Files.createDirectory(folder.resolve("deploy")).resolve("probe.jar"));
        Path verbs = Places.HOME.resolve("deploy/dabc.verbs-" + System.getProperty("dabc.version") + ".jar");
        try (JarInputStream old = new JarInputStream(Files.newInputStream(verbs))) {
            Manifest manifest = old.getManifest();
            manifest.getMainAttributes().putValue("Bundle-Version", Bench.NEWER_VERSION);
            try (JarOutputStream jar =
                    new JarOutputStream(Files.newOutputStream(folder.resolve(Bench.NEWER_VERBS)), manifest)) {
                for (JarEntry entry = old.getNextJarEntry(); entry != null; entry = old.getNextJarEntry()) {
                    jar.putNextEntry(new JarEntry(entry.getName()));
                    old.transferTo(jar);
                }
            }
        }
    }

    private static void writeProbe(Path file) throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", "test.probe");
        headers.putValue("Bundle-ClassPath", ".,Assertions.jar,Awaitility.jar,Matcher.jar");
        headers.putValue("Import-Package", "dabc.core,dabc.core.control,dabc.core.testing,org.osgi.framework,picocli");
        headers.putValue("DynamicImport-Package", "dabc.mbs,com.sun.management,javax.*");
        headers.putValue("Service-Component", "probe.xml");
        headers.putValue("Provide-Capability", "dabc.name;dabc.name=probe");
        Path classes = Places.ROOT.resolve("itests/target/test-classes");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file), manifest);
                Stream<Path> files = Files.walk(classes.resolve("dabc/itests/verbs"))) {
            for (Path each : files.filter(Files::isRegularFile).toList()) {
                jar.putNextEntry(new JarEntry(classes.relativize(each).toString()));
                Files.copy(each, jar);
            }
            for (Class<?> library : List.of(Assertions.class, Awaitility.class, Matcher.class)) {
                jar.putNextEntry(new JarEntry(library.getSimpleName() + ".jar"));
                Files.copy(
                        Path.of(library.getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI()),
                        jar);
            }
            jar.putNextEntry(new JarEntry("probe.xml"));
            jar.write(("<scr:component xmlns:scr='http://www.osgi.org/xmlns/scr/v1.4.0' name='probe'>"
                            + "<implementation class='" + ProbeCommand.class.getName() + "'/>"
                            + "<service scope='prototype'><provide interface='dabc.core.control.Subcommand'/></service>"
                            + "<property name='dabc.name' value='probe'/></scr:component>")
                    .getBytes(StandardCharsets.UTF_8));
        } catch (URISyntaxException e) {
            throw new IOException(e);
        }
    }
}
