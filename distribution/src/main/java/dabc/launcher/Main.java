package dabc.launcher;

import static java.util.Objects.requireNonNull;

import java.io.FileDescriptor;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;

/** Starts Felix with the bundles in {@code lib/}, and hands the arguments to core's command line. */
public final class Main {
    /** In the order in which they start. Any other bundle starts when something needs it. */
    private static final List<String> STARTED =
            List.of("org.apache.felix.configadmin", "org.apache.felix.scr", "dabc.core");

    private static final List<String> ON_CLASS_PATH = List.of("dabc.launcher", "org.apache.felix.framework");
    private static final long STOP_PATIENCE_MS = 30_000;

    private Main() {}

    public static void main(String[] arguments) {
        ConsoleStream out = ConsoleStream.start(FileDescriptor.out, "stdout");
        ConsoleStream err = ConsoleStream.start(FileDescriptor.err, "stderr");
        System.setOut(out.printing("stdout"));
        System.setErr(err.printing("stderr"));
        Signals signals = new Signals(List.of(out, err));
        int code = 1;
        try {
            code = launch(Path.of(System.getProperty("dabc.home", ".")), arguments, signals);
        } catch (IOException | BundleException e) {
            System.err.println("dabc: cannot start: " + e);
        } catch (RuntimeException | Error e) {
            e.printStackTrace(System.err);
        } finally {
            out.finish();
            err.finish();
            signals.ended(code);
        }
        System.exit(code);
    }

    private static int launch(Path home, String[] arguments, Signals signals) throws IOException, BundleException {
        try (FrameworkCache cache = FrameworkCache.create()) {
            Framework framework = new FrameworkFactory().newFramework(properties(home, cache.folder()));
            // A signal while the framework starts is kept for the command: the framework cannot be interrupted.
            CompletableFuture<ToIntFunction<String[]>> commandLine = new CompletableFuture<>();
            CompletableFuture<Bundle> parser = new CompletableFuture<>();
            new Thread(() -> start(framework, home, parser, commandLine), "dabc-start").start();
            try {
                WarmUp.jdk();
                WarmUp.commandLineParser(parser.join());
                ToIntFunction<String[]> command = commandLine.join();
                signals.onSecond((Runnable) command);
                return command.applyAsInt(arguments);
            } catch (CompletionException e) {
                throw new IOException(String.valueOf(e.getCause()), e);
            } finally {
                stop(framework);
            }
        }
    }

    private static Map<String, String> properties(Path home, Path cache) throws IOException {
        Properties file = new Properties();
        try (Reader reader = Files.newBufferedReader(home.resolve("etc/framework.properties"))) {
            file.load(reader);
        }
        Map<String, String> all = new HashMap<>();
        file.stringPropertyNames().forEach(key -> all.put(key, System.getProperty(key, file.getProperty(key))));
        all.put(Constants.FRAMEWORK_STORAGE, cache.toString());
        return all;
    }

    @SuppressWarnings("unchecked") // Core registers the service with this type.
    private static void start(
            Framework framework,
            Path home,
            CompletableFuture<Bundle> parser,
            CompletableFuture<ToIntFunction<String[]>> commandLine) {
        try (Stream<Path> files = Files.list(home.resolve("lib"))) {
            framework.start();
            BundleContext context = framework.getBundleContext();
            Map<String, Bundle> byName = new HashMap<>();
            for (Path jar : files.filter(Main::isBundle).sorted().toList()) {
                Bundle bundle = context.installBundle("reference:" + jar.toUri().toASCIIString());
                byName.put(bundle.getSymbolicName(), bundle);
            }
            // Resolved here, since a signal would break the other thread's wait for the framework's lock.
            Bundle picocli = required(byName, "picocli");
            picocli.start();
            parser.complete(picocli);
            for (String name : STARTED) {
                required(byName, name).start();
            }
            ServiceReference<?> reference = context.getServiceReferences(ToIntFunction.class, "(dabc.main=true)")
                    .iterator()
                    .next();
            commandLine.complete((ToIntFunction<String[]>) context.getService(reference));
        } catch (Throwable e) {
            parser.completeExceptionally(e);
            commandLine.completeExceptionally(e);
        }
    }

    private static Bundle required(Map<String, Bundle> byName, String name) {
        return requireNonNull(byName.get(name), "lib/ lacks the bundle " + name);
    }

    private static boolean isBundle(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.endsWith(".jar") && ON_CLASS_PATH.stream().noneMatch(name::startsWith);
    }

    private static void stop(Framework framework) throws BundleException {
        Thread.interrupted();
        framework.stop();
        try {
            framework.waitForStop(STOP_PATIENCE_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
