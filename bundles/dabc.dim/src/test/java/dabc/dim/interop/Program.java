package dabc.dim.interop;

import static dabc.dim.testing.Rig.result;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** A running C program, kept to loopback. */
final class Program implements ScriptedClient, AutoCloseable {
    private final Process process;
    private final List<String> lines = new CopyOnWriteArrayList<>();

    Program(int nameServerPort, String... command) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().clear();
        builder.environment()
                .putAll(Map.of(
                        "DIM_DNS_NODE", "127.0.0.1",
                        "DIM_HOST_NODE", "127.0.0.1",
                        "DIM_DNS_PORT", Integer.toString(nameServerPort)));
        process = builder.start();
        Thread reader = new Thread(this::collect, "output of " + command[0]);
        reader.setDaemon(true);
        reader.start();
    }

    @Override
    public void order(String verb, String name, int number) {
        try {
            process.outputWriter()
                    .append(verb + " " + name + " " + number + "\n")
                    .flush();
        } catch (IOException e) {
            throw new UncheckedIOException("the program has ended after " + lines, e);
        }
    }

    @Override
    public List<String> lines() {
        return lines;
    }

    boolean isAlive() {
        return process.isAlive();
    }

    int exitCode() {
        return result(process.onExit()).exitValue();
    }

    @Override
    public void close() {
        result(process.destroyForcibly().onExit());
    }

    private void collect() {
        try (BufferedReader output = process.inputReader()) {
            output.lines().forEach(lines::add);
        } catch (IOException | UncheckedIOException e) {
            lines.add("output ended: " + e);
        }
    }
}
