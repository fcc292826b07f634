package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuiCommandTest {
    @TempDir
    Path folder;

    @Test
    void beyondLoopbackItNeedsPasswordsAndATakenPortIsNamed() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Program open = Program.dabc(folder, "gui", "--address", "0.0.0.0");
                Program late = Program.dabc(folder, "gui", "--port", taken.getLocalPort())) {
            assertThat(open.expectExit(1).err())
                    .contains("on 0.0.0.0 the control room needs passwords; give --users FILE");
            assertThat(late.expectExit(1).err())
                    .contains("cannot listen on 127.0.0.1:" + taken.getLocalPort(), "--port");
        }
    }

    @Test
    void itServesByTlsToThoseWithAPasswordAndACommandsReplyHasItsResult() throws Exception {
        Program.start(
                        folder,
                        Map.of(),
                        Path.of(System.getProperty("java.home"), "bin", "keytool"),
                        "-genkeypair",
                        "-keystore",
                        "key.p12",
                        "-storepass",
                        "changeit",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=daq",
                        "-ext",
                        "san=ip:127.0.0.1")
                .expectExit(0);
        Path users = Files.writeString(Files.createTempFile(folder, "users", ""), "shift operator secret\n");
        try (Program gui = Program.start(
                        folder,
                        Map.of("DABC_GUI_KEYSTORE_PASSWORD", "changeit"),
                        Places.HOME.resolve("bin/dabc"),
                        "gui",
                        "--port",
                        0,
                        "--users",
                        users,
                        "--keystore",
                        "key.p12",
                        "--log",
                        "gui.log");
                Program node = Program.dabc(
                        folder,
                        "run",
                        Places.HOME.resolve("examples/generator.xml"),
                        "port=0",
                        "--dim",
                        gui.awaitOutput("^DIM name server: (.*)$"))) {
            URI address = URI.create(gui.awaitOutput("^Control room: (https://.*)$"));
            HttpClient client = HttpClient.newBuilder()
                    .sslContext(trusting(folder.resolve("key.p12")))
                    .build();
            HttpRequest.Builder post = HttpRequest.newBuilder(address.resolve("api/nodes/Source0/commands/Runs"))
                    .POST(HttpRequest.BodyPublishers.noBody());

            assertThat(client.send(post.build(), HttpResponse.BodyHandlers.ofString())
                            .statusCode())
                    .isEqualTo(401);

            post.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString("shift:secret".getBytes(StandardCharsets.UTF_8)));
            await().atMost(Program.PATIENCE)
                    .untilAsserted(() -> assertThat(client.send(post.build(), HttpResponse.BodyHandlers.ofString())
                                    .body())
                            .as(node::output)
                            .isEqualTo("{\"ok\":true,\"confirmed\":true,\"result\":{\"Value\":\"[]\"}}\n"));
            assertThat(gui.signal("INT").expectExit(0).err()).isEmpty();
            assertThat(folder.resolve("gui.log")).content().contains("shift@127.0.0.1: DABC/localhost:0/Source0/Runs");
        }
    }

    private static SSLContext trusting(Path keystore) throws Exception {
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(KeyStore.getInstance(keystore.toFile(), "changeit".toCharArray()));
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }
}
