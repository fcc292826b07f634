package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** {@code dabc dns} and {@code dabc gui} in one folder, which is that of all that the page launches. */
final class ControlRoom implements AutoCloseable {
    final String nameServer = "127.0.0.1:" + Places.freePort();
    final String address = "http://127.0.0.1:" + Places.freePort() + "/";

    private final Path folder;
    private final Object[] options;
    private final Program dns;
    private Program gui;

    ControlRoom(Path folder, Object... options) {
        this.folder = folder;
        this.options = options;
        dns = Program.dabc(folder, "dns", "--port", nameServer.split(":")[1]);
        start();
    }

    void start() {
        Stream<Object> usual = Stream.of(
                "gui", "--dim", nameServer, "--port", URI.create(address).getPort());
        gui = Program.dabc(folder, Stream.concat(usual, Stream.of(options)).toArray());
        assertThat(gui.awaitOutput("^Control room: (.*)$")).isEqualTo(address);
    }

    /** Ctrl-C. It gives what the control room has printed. */
    String stop() throws IOException, InterruptedException {
        return gui.signal("INT").expectExit(0).output();
    }

    String ask(String method, String path, String body) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(address + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
    }

    /** What was launched has a session of its own, and is known by this test's folder being its working directory. */
    Stream<ProcessHandle> launched(String argumentsPart) {
        return ProcessHandle.allProcesses()
                .filter(process -> String.join(" ", process.info().arguments().orElse(new String[0]))
                        .contains(argumentsPart))
                .filter(process -> {
                    try {
                        return Files.isSameFile(Path.of("/proc/" + process.pid() + "/cwd"), folder);
                    } catch (IOException ended) {
                        return false;
                    }
                });
    }

    @Override
    public void close() {
        gui.close();
        dns.close();
        launched("").toList().forEach(process -> {
            process.destroyForcibly();
            await().atMost(Program.PATIENCE).until(() -> launched("").noneMatch(process::equals));
        });
    }
}
