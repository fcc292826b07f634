package dabc.gui.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import dabc.gui.internal.access.Users;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessTest {
    private static final List<String> COMMANDS = List.of(
            "POST /api/nodes/Old/commands/Say",
            "POST /api/commands",
            "PUT /api/nodes/Old/parameters/Size.App",
            "PUT /api/panels/dabc",
            "POST /api/panels/dabc/buttons/script",
            "POST /api/panels/dabc/buttons/launch",
            "POST /api/panels/dabc/cancel");

    @TempDir
    Path folder;

    private Served withUsers() throws Exception {
        Path file = Files.createTempFile(folder, "users", "");
        return new Served(
                folder, Users.read(Files.writeString(file, "shift operator one\nguest observer two\n")), false);
    }

    private static String as(String pair) {
        return "Authorization: Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void aForeignHostOrOriginIsRefused() throws Exception {
        try (Served served = new Served(folder, null, false)) {
            for (String header : List.of(
                    "Host: other.example",
                    "Host: localhost.other.example:1",
                    "Origin: http://other.example",
                    "Origin: http://localhost:2",
                    "Origin: http://daq.example:2",
                    "Origin: null",
                    "Sec-Fetch-Site: cross-site")) {
                assertThat(served.ask("GET /api/nodes", "", header).status())
                        .as(header)
                        .isEqualTo(403);
                assertThat(served.ask(COMMANDS.get(0), "", header).status())
                        .as(header)
                        .isEqualTo(403);
            }
            assertThat(served.ask(COMMANDS.get(0), "", "Origin: https://daq.example", "Sec-Fetch-Site: same-site")
                            .status())
                    .as("another program on the usual port of an alias")
                    .isEqualTo(403);
            assertThat(served.received).isEmpty();

            for (String header : List.of(
                    "Host: 127.0.0.1",
                    "Host: [::1]:80",
                    "Host: DAQ.example",
                    "Origin: http://localhost:1",
                    "Host: proxy.example:8443",
                    "Origin: https://proxy.example:8443",
                    "Origin: https://daq.example")) {
                assertThat(served.ask("GET /api/nodes", "", header).status())
                        .as(header)
                        .isEqualTo(200);
            }
            assertThat(served.ask("GET /", "", "Sec-Fetch-Site: cross-site").status())
                    .as("a link to the page")
                    .isEqualTo(200);
        }
    }

    @Test
    void anObserverLooksAndOnlyAnOperatorCommands() throws Exception {
        try (Served served = withUsers()) {
            for (String request : List.of("GET /", "GET /metrics", "GET /api/nodes")) {
                assertThat(served.ask(request, "").status()).isEqualTo(401);
                assertThat(served.ask(request, "", as("shift:two")).status()).isEqualTo(401);
                assertThat(served.ask(request, "", as("guest:two")).status()).isEqualTo(200);
            }
            for (String request : Stream.concat(
                            COMMANDS.stream(), Stream.of("PUT /api/layout", "DELETE /api/nodes/Old"))
                    .toList()) {
                assertThat(served.ask(request, "{}", as("guest:two")).status())
                        .as(request)
                        .isEqualTo(403);
            }

            assertThat(served.ask(COMMANDS.get(0), "{\"Text\": \"hello\"}", as("shift:one"))
                            .status())
                    .isEqualTo(200);

            Served.eventually(() -> assertThat(served.received).containsExactly("x1gSFfpv0JvDA hello"));
            assertThat(served.recorded)
                    .anyMatch(line -> line.endsWith("shift@127.0.0.1: DABC/lx:0/Old/Say.App {Text=hello}"))
                    .anyMatch(line -> line.endsWith("guest@127.0.0.1 is refused: POST /api/commands"));
        }
    }

    @Test
    void guessingIsCutShort() throws Exception {
        try (Served served = withUsers()) {
            List<Integer> statuses = new ArrayList<>();
            for (int guess = 0; guess < 11; guess++) {
                statuses.add(served.ask("GET /", "", as("shift:" + guess)).status());
            }

            assertThat(statuses.subList(0, 10)).containsOnly(401);
            assertThat(statuses).endsWith(429);
        }
    }

    @Test
    void inTheMonitoringModeNobodyCommands() throws Exception {
        try (Served served = new Served(folder, null, true)) {
            for (String request : COMMANDS) {
                assertThat(served.ask(request, "{}").text()).as(request).contains("only monitors");
            }
            assertThat(served.ask("GET /api/session", "")
                            .json()
                            .get("mayCommand")
                            .asBoolean())
                    .isFalse();
            assertThat(served.ask("PUT /api/layout", "{\"version\": 1}").status())
                    .isEqualTo(200);
        }
    }
}
