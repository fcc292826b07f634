package dabc.gui.internal;

import dabc.core.DabcException;
import jakarta.servlet.Servlet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;

/** Starts Felix HTTP from the installation's {@code lib/http}, and puts one servlet on it. */
final class FelixHttp implements AutoCloseable {
    private static final String PID = "org.apache.felix.http";
    private static final String JETTY = PID + ".jetty12";
    private static final String RUNTIME = "org.osgi.service.servlet.runtime.HttpServiceRuntime";
    private static final long START_PATIENCE_S = 60;

    private final ServiceRegistration<Servlet> registration;
    private final Bundle jetty;

    FelixHttp(BundleContext context, ConfigurationAdmin admin, Listening listening, Servlet servlet)
            throws IOException, InterruptedException {
        // Pax Logging gives Jetty its SLF4J, and would print every debug message.
        System.getProperties().putIfAbsent("org.ops4j.pax.logging.DefaultServiceLog.level", "ERROR");
        jetty = install(context);
        admin.getConfiguration(PID, "?").update(FrameworkUtil.asDictionary(settings(listening)));
        registration = context.registerService(
                Servlet.class,
                servlet,
                FrameworkUtil.asDictionary(Map.of("osgi.http.whiteboard.servlet.pattern", "/*")));
        try {
            jetty.start();
            awaitEndpoint(context, listening);
        } catch (BundleException | InvalidSyntaxException e) {
            throw new DabcException("the HTTP server cannot start: " + e.getMessage(), e);
        }
    }

    private static Bundle install(BundleContext context) {
        Path folder = Path.of(Objects.requireNonNullElse(context.getProperty("dabc.home"), "."), "lib", "http");
        try (Stream<Path> jars = Files.list(folder)) {
            List<Bundle> bundles = new ArrayList<>();
            for (Path jar :
                    jars.filter(file -> file.toString().endsWith(".jar")).toList()) {
                bundles.add(context.installBundle("reference:" + jar.toUri().toASCIIString()));
            }
            return bundles.stream()
                    .filter(bundle -> JETTY.equals(bundle.getSymbolicName()))
                    .findFirst()
                    .orElseThrow(() -> new DabcException(folder + " lacks the bundle " + JETTY));
        } catch (IOException | BundleException e) {
            throw new DabcException(
                    "cannot install the HTTP server from " + folder + ": " + DabcException.describe(e), e);
        }
    }

    private static Map<String, Object> settings(Listening listening) {
        Path keystore = listening.keystore();
        Map<String, Object> settings = new HashMap<>(Map.of(
                PID + ".host",
                listening.address().getHostAddress(),
                PID + ".enable",
                keystore == null,
                PID + "s.enable",
                keystore != null,
                "org.osgi.service.http.port",
                listening.port(),
                "org.osgi.service.http.port.secure",
                listening.port(),
                PID + ".jetty.sendServerHeader",
                false,
                PID + ".jetty.threadpool.max",
                300));
        if (keystore != null) {
            settings.put(PID + "s.keystore", keystore.toAbsolutePath().toString());
            settings.put(PID + "s.keystore.password", listening.keystorePassword());
            // The gate checks the host's name, and knows more of them than a certificate lists.
            settings.put(PID + "s.ssl.sni.hostCheck", false);
        }
        return settings;
    }

    /** The runtime names its endpoints once the port is open. */
    private static void awaitEndpoint(BundleContext context, Listening listening)
            throws InterruptedException, InvalidSyntaxException {
        long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_PATIENCE_S);
        while (context.getAllServiceReferences(RUNTIME, "(osgi.http.endpoint=*)") == null) {
            if (System.nanoTime() - deadlineNs > 0) {
                throw new DabcException("the HTTP server did not open " + listening.url());
            }
            Thread.sleep(10);
        }
    }

    @Override
    public void close() {
        registration.unregister();
        try {
            jetty.stop();
        } catch (BundleException e) {
            throw new DabcException("the HTTP server does not stop: " + e.getMessage(), e);
        }
    }
}
