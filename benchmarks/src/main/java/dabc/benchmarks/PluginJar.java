package dabc.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;

/** Makes a bundle of one module class, for a deploy folder. Bundle and module have the class's simple name. */
public final class PluginJar {
    private PluginJar() {}

    public static void pack(Path folder, int version, Class<?> module) throws IOException {
        String name = module.getSimpleName();
        String manifest = """
                Manifest-Version: 1.0
                Bundle-ManifestVersion: 2
                Bundle-SymbolicName: %1$s
                Bundle-Version: %2$d
                Import-Package: dabc.core,dabc.mbs
                Service-Component: component.xml
                Provide-Capability: dabc.name;dabc.name=%1$s
                """.formatted(name, version);
        String component = """
                <scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0">
                  <implementation class="%s"/><property name="dabc.name" value="%s"/>
                  <service scope="prototype"><provide interface="dabc.core.Part"/></service>
                </scr:component>""".formatted(module.getName(), name);
        String classFile = module.getName().replace('.', '/') + ".class";
        Manifest headers = new Manifest(new ByteArrayInputStream(manifest.getBytes(UTF_8)));
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve(name + ".jar")), headers);
                InputStream code = requireNonNull(ClassLoader.getSystemResourceAsStream(classFile))) {
            jar.putNextEntry(new JarEntry("component.xml"));
            jar.write(component.getBytes(UTF_8));
            jar.putNextEntry(new JarEntry(classFile));
            code.transferTo(jar);
        }
    }
}
