package dabc.itests.osgi;

import static org.junit.Assert.assertTrue;
import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemProperty;

import dabc.core.control.Node;
import dabc.core.control.NodeOptions;
import dabc.core.control.Nodes;
import dabc.itests.support.Places;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.inject.Inject;
import org.junit.After;
import org.junit.Rule;
import org.junit.rules.TemporaryFolder;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.Option;
import org.osgi.framework.BundleContext;

/** Runs a test inside Felix, with the distribution's bundles and framework properties. */
public abstract class InFramework {
    @Rule
    public TemporaryFolder temporary = new TemporaryFolder();

    @Inject
    protected BundleContext context;

    @Inject
    protected Nodes nodes;

    protected final List<String> log = new CopyOnWriteArrayList<>();
    protected Node node;

    @Configuration
    public Option[] framework() throws IOException {
        List<Option> options = new ArrayList<>(List.of(
                junitBundles(),
                systemProperty("org.ops4j.pax.logging.DefaultServiceLog.level").value("ERROR")));
        Properties properties = new Properties();
        properties.load(new StringReader(Files.readString(Places.HOME.resolve("etc/framework.properties"))));
        // Pax Exam installs its own bundles by URL.
        properties.remove("felix.service.urlhandlers");
        properties.forEach(
                (key, value) -> options.add(frameworkProperty((String) key).value(value)));
        try (Stream<Path> files =
                Stream.concat(Files.list(Places.HOME.resolve("lib")), Files.list(Places.HOME.resolve("deploy")))) {
            for (Path jar : files.toList()) {
                String name = jar.getFileName().toString();
                if (name.matches(
                        "(org.osgi|jctools|picocli|dabc.core|dabc.event|dabc.mbs|org.apache.felix.(scr|configadmin|fileinstall)).*")) {
                    options.add(bundle(jar.toUri().toString()).start(!name.contains("fileinstall")));
                }
            }
        }
        return options.toArray(Option[]::new);
    }

    protected void open(String contextBody, Path... deployFolders) throws IOException {
        Path setup = Files.writeString(
                temporary.newFile().toPath(),
                "<dabc version='2'><Context name='Test'>" + contextBody + "</Context></dabc>");
        node = nodes.open(NodeOptions.of(setup).console(log::add, log::add).deploy(List.of(deployFolders)));
    }

    @After
    public void closeNode() {
        if (node != null) {
            node.close();
        }
    }

    protected String read(String path) {
        return node.parameter(path).map(parameter -> parameter.read().text()).orElse("absent");
    }

    protected void until(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new AssertionError("never: " + what + "\n" + String.join("\n", log));
            }
            LockSupport.parkNanos(5_000_000);
        }
    }

    protected static void assertContains(String text, String part) {
        assertTrue("\"" + text + "\" lacks \"" + part + "\"", text.contains(part));
    }
}
