package dabc.shell.internal;

import dabc.core.DabcException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.apache.felix.service.command.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;

/** A Gogo session in which our verbs stand beside the stock commands. Gogo is started only for a shell. */
final class Gogo implements AutoCloseable {
    private static final List<String> BUNDLES =
            List.of("org.apache.felix.gogo.runtime", "org.apache.felix.gogo.command");

    private final CommandSession session;
    private final Console console;
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();
    private volatile boolean closed;

    Gogo(BundleContext context, Console console, List<Verb> verbs) throws BundleException {
        this.console = console;
        for (Bundle bundle : context.getBundles()) {
            if (BUNDLES.contains(String.valueOf(bundle.getSymbolicName()))) {
                bundle.start();
            }
        }
        for (Verb verb : verbs) {
            Map<String, Object> name =
                    Map.of(CommandProcessor.COMMAND_SCOPE, "dabc", CommandProcessor.COMMAND_FUNCTION, verb.name());
            registrations.add(context.registerService(
                    Function.class, (caller, arguments) -> run(verb, arguments), FrameworkUtil.asDictionary(name)));
        }
        // The input belongs to the shell: a command that read it would eat the lines after its own.
        session = context.getService(context.getServiceReference(CommandProcessor.class))
                .createSession(InputStream.nullInputStream(), console.out, console.err);
        // "start" is the node's, not a bundle's; and * is for parameters, not for files.
        session.put("SCOPE", "dabc:*");
        session.put(CommandSession.OPTION_NO_GLOB, true);
    }

    private static @Nullable Object run(Verb verb, List<Object> arguments) throws InterruptedException {
        // Gogo has pointed System.out at the command's output, which may be a file or a variable.
        verb.run(arguments.stream().map(each -> Objects.toString(each, "")).toList())
                .forEach(line -> System.out.println(Console.printable(line)));
        return null;
    }

    Collection<String> commandNames() {
        return ((Collection<?>) session.get(".commands"))
                .stream().map(Object::toString).sorted().toList();
    }

    /** Runs a line, and says whether it succeeded. If not, the console has been told why. */
    boolean execute(String line) {
        console.beginCommand();
        try {
            Object result = session.execute(line);
            if (result != null) {
                console.info(
                        session.format(result, Converter.INSPECT).toString().stripTrailing());
            }
            return true;
        } catch (Exception e) {
            if (!closed) {
                console.failure(line.strip().split("\\s", 2)[0] + ": ", reason(e));
            }
            return false;
        }
    }

    private static String reason(Throwable failure) {
        Throwable cause = failure.getCause();
        if (failure instanceof InvocationTargetException && cause != null) {
            return reason(cause);
        }
        String message = failure.getMessage();
        if (message == null || failure instanceof IOException || failure instanceof ExecutionException) {
            return DabcException.describe(failure);
        }
        return message.startsWith("Command not found") ? message + " (dabc:help lists the commands)" : message;
    }

    @Override
    public void close() {
        // A command that is still running fails of this, which is no news.
        closed = true;
        session.close();
        registrations.forEach(ServiceRegistration::unregister);
    }
}
