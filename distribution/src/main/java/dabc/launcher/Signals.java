package dabc.launcher;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Ctrl-C and SIGTERM. The first interrupts the command, which then ends in order and gives the exit code. The second has
 * core cut the halt short, and ends the process whether or not that succeeds.
 */
final class Signals {
    private static final long FORCED_EXIT_MS = 4500;
    private static final long STALL_MS = 2000;
    private static final int INTERRUPTED = 130;

    private final Thread command = Thread.currentThread();
    private final CompletableFuture<Integer> exitCode = new CompletableFuture<>();
    private final List<ConsoleStream> console;
    private volatile Runnable forceHalt = () -> {};

    /** On the command's thread. */
    Signals(List<ConsoleStream> console) {
        this.console = console;
        Runtime.getRuntime().addShutdownHook(new Thread(this::first, "dabc-signal"));
    }

    void onSecond(Runnable action) {
        forceHalt = action;
    }

    void ended(int code) {
        exitCode.complete(code);
    }

    private void first() {
        if (!exitCode.isDone()) {
            ConsoleStream.neverBlock();
            catchFurtherSignals();
            command.interrupt();
            CompletableFuture.delayedExecutor(STALL_MS, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(this::endIfStalled);
        }
        Runtime.getRuntime().halt(exitCode.join());
    }

    /** Only a command without a node can be stuck in a write, and it has no data to drain. */
    private void endIfStalled() {
        if (console.stream().anyMatch(ConsoleStream::isWritingDirectly)) {
            exitCode.complete(INTERRUPTED);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It is the same future, which first() waits for.
    private void second() {
        exitCode.completeOnTimeout(1, FORCED_EXIT_MS, TimeUnit.MILLISECONDS);
        forceHalt.run();
    }

    // The JVM ignores signals while it shuts down. By reflection, since javac's warning of sun.misc cannot be turned
    // off.
    private void catchFurtherSignals() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object handler = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handlerType}, (proxy, method, arguments) -> {
                        if (method.getDeclaringClass() == Object.class) {
                            return method.invoke(this, arguments);
                        }
                        second();
                        return null;
                    });
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            System.err.println("dabc: a second Ctrl-C will have no effect in this JVM: " + e);
        }
    }
}
