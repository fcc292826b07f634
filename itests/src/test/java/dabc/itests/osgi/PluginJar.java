package dabc.itests.osgi;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Packs the test plug-in as bnd would. */
final class PluginJar {
    private static final String PACKAGE = "dabc.itests.osgi.plugin";
    private static final List<String> COMPONENTS = List.of("Filter", "Tally", "Drain", "Experiment");

    private PluginJar() {}

    static byte[] of(int version, String... headersAndValues) throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", "test.plugin");
        headers.putValue("Bundle-Version", version + ".0.0");
        // It imports what it exports, as bnd makes a bundle with an API do.
        headers.putValue("Export-Package", PACKAGE);
        headers.putValue("Import-Package", "dabc.core,dabc.mbs,org.osgi.framework," + PACKAGE);
        headers.putValue("Service-Component", "OSGI-INF/*.xml");
        headers.putValue(
                "Provide-Capability",
                COMPONENTS.stream().map(name -> "dabc.name;dabc.name=" + name).collect(Collectors.joining(",")));
        for (int i = 0; i < headersAndValues.length; i += 2) {
            headers.putValue(headersAndValues[i], headersAndValues[i + 1]);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Path classes = Path.of(System.getProperty("dabc.root"), "itests/target/test-classes");
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest);
                Stream<Path> files = Files.list(classes.resolve(PACKAGE.replace('.', '/')))) {
            for (Path file : files.toList()) {
                jar.putNextEntry(new JarEntry(classes.relativize(file).toString()));
                Files.copy(file, jar);
            }
            for (String name : COMPONENTS) {
                jar.putNextEntry(new JarEntry("OSGI-INF/" + name + ".xml"));
                jar.write("""
                        <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="%1$s.Parts$%2$s">
                          <implementation class="%1$s.Parts$%2$s"/><property name="dabc.name" value="%2$s"/>
                          <service scope="prototype"><provide interface="dabc.core.Part"/></service>
                        </scr:component>""".formatted(PACKAGE, name).getBytes(StandardCharsets.UTF_8));
            }
        }
        return bytes.toByteArray();
    }
}
