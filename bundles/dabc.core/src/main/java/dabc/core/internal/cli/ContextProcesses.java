package dabc.core.internal.cli;

import dabc.core.DabcException;
import dabc.core.control.Member;
import dabc.core.internal.log.Terminal;
import dabc.core.internal.setup.SetupContext;
import dabc.core.internal.tree.Daemons;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs each context of a setup in a process of its own on this machine, and halts them together. */
final class ContextProcesses {
    /** Keeps the terminal's Ctrl-C from the children, so that the parent can halt them in order. */
    private static final Path SETSID = Path.of("/usr/bin/setsid");

    /** An exit code above this tells of a signal. */
    private static final int SIGNALLED = 128;

    /** After a second Ctrl-C. The launcher ends this process half a second later, and no child may outlive it. */
    private static final long KILL_DELAY_MS = 4000;

    private final boolean endWithMaster;
    private final List<SetupContext> contexts;
    private final List<Process> children = new CopyOnWriteArrayList<>();
    private final List<Process> deaf = new ArrayList<>();
    private final List<Thread> copiers = new ArrayList<>();

    ContextProcesses(List<SetupContext> contexts, boolean endWithMaster) {
        this.endWithMaster = endWithMaster;
        this.contexts = contexts;
        for (SetupContext context : contexts) {
            if (!Member.isThisMachine(context.host())) {
                throw context.element()
                        .problem("the context " + context.name() + " is to run on " + context.host()
                                + "; start it there with --context, or run all contexts here with --local");
            }
        }
    }

    /** Waits until all have ended. The first that fails, or an interrupt, halts the others; one that is killed does not. */
    int run(List<String> arguments) throws IOException {
        BlockingQueue<Process> ended = new LinkedBlockingQueue<>();
        try {
            for (SetupContext context : contexts) {
                Process child = start(context, arguments);
                children.add(child);
                copiers.add(copy(child.getInputStream(), context.name(), Terminal::info, () -> {}));
                copiers.add(copy(child.getErrorStream(), context.name(), Terminal::error, () -> ended.add(child)));
            }
            int left = children.size();
            while (left > 0 && othersGoOnAfter(ended.take())) {
                left--;
            }
        } catch (InterruptedException e) {
            Terminal.info("Halting all contexts; a second Ctrl-C cuts that short");
        } finally {
            haltAll();
        }
        return children.stream().allMatch(child -> child.exitValue() == 0) ? 0 : 1;
    }

    private boolean othersGoOnAfter(Process child) throws InterruptedException {
        int code = child.waitFor();
        SetupContext context = contexts.get(children.indexOf(child));
        if (code > SIGNALLED) {
            Terminal.error("The context " + context.name() + " was killed by signal " + (code - SIGNALLED));
        }
        if (endWithMaster && isMaster(context)) {
            tellAll(ParentProcess.MASTER_ENDED);
        }
        return code == 0 || code > SIGNALLED;
    }

    private static boolean isMaster(SetupContext context) {
        return context.isControlled() && context.nodeId() == 0;
    }

    private synchronized void tellAll(int message) {
        for (Process child :
                children.stream().filter(each -> !deaf.contains(each)).toList()) {
            try {
                child.getOutputStream().write(message);
                child.getOutputStream().flush();
            } catch (IOException hasEnded) {
                deaf.add(child);
            }
        }
    }

    private static Process start(SetupContext context, List<String> arguments) throws IOException {
        String script =
                Path.of(System.getProperty("dabc.home", ""), "bin", "dabc").toString();
        List<String> command = new ArrayList<>(List.of(script, "run", "--context", Integer.toString(context.index())));
        command.addAll(arguments);
        if (Files.isExecutable(SETSID)) {
            command.add(0, SETSID.toString());
        }
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put(ParentProcess.VARIABLE, "1");
        return builder.start();
    }

    private static Thread copy(InputStream from, String name, Consumer<String> to, Runnable atEnd) {
        Thread thread = Daemons.named("output of " + name).newThread(() -> {
            try (BufferedReader lines = new BufferedReader(new InputStreamReader(from, Charset.defaultCharset()))) {
                lines.lines().forEach(line -> to.accept("[" + name + "] " + line));
            } catch (IOException | UncheckedIOException e) {
                to.accept("[" + name + "] " + DabcException.describe(e));
            } finally {
                atEnd.run();
            }
        });
        thread.start();
        return thread;
    }

    /** Any thread. */
    void forceHalt() {
        tellAll(ParentProcess.FORCE_HALT);
        CompletableFuture.delayedExecutor(KILL_DELAY_MS, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> children.forEach(Process::destroyForcibly));
    }

    private void haltAll() {
        tellAll(ParentProcess.HALT);
        for (int i = 0; i < children.size(); i++) {
            if (isMaster(contexts.get(i))) {
                children.get(i).onExit().join();
            }
        }
        tellAll(ParentProcess.MASTER_ENDED);
        // A child's halt has deadlines of its own, and must not be cut short while it closes files.
        children.forEach(child -> child.onExit().join());
        try {
            for (Thread copier : copiers) {
                copier.join(TimeUnit.SECONDS.toMillis(1));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
