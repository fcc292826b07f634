package dabc.gui.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dabc.core.Color;
import dabc.core.RateStyle;
import dabc.core.Reading;
import dabc.dim.DimService;
import dabc.dim.DimValue;
import dabc.dim.node.Records;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
    @TempDir
    Path folder;

    private Served served;

    @BeforeEach
    void serve() throws Exception {
        served = new Served(folder, null, false);
    }

    @AfterEach
    void close() throws Exception {
        served.close();
    }

    private JsonNode get(String path) throws IOException {
        return served.ask("GET " + path, "").json();
    }

    private static DimValue rate(double value) {
        RateStyle style = new RateStyle("Ev/s", RateStyle.Display.ARC, 0, 100, 10, 90, Color.BLUE, Color.RED);
        return Records.encode(new Reading.OfRate(value, style), false);
    }

    @Test
    void aTransitionOfANodeThatGivesNoRepliesIsConfirmedByItsState() throws IOException {
        Served.Answer early = served.ask("POST /api/nodes/Old/commands/DoStart", "");
        Served.Answer answer = served.ask("POST /api/nodes/lx:0/commands/DoConfigure", "{}");

        assertThat(early)
                .isEqualTo(new Served.Answer(
                        409, "{\"ok\":false,\"error\":\"DoStart is not allowed in the state Halted\"}\n"));
        assertThat(answer.text()).isEqualTo("{\"ok\":true,\"confirmed\":true,\"result\":{}}\n");
        assertThat(get("/api/nodes").at("/0/state").asText()).isEqualTo("Configured");
    }

    @Test
    void onlyAChangeableParameterIsSet() throws IOException {
        Served.eventually(() -> assertThat(get("/api/parameters")).hasSize(2));

        assertThat(served.ask("PUT /api/nodes/Old/parameters/CoreState", "{\"value\": 1}")
                        .text())
                .contains("cannot be changed");
        assertThat(served.ask("PUT /api/nodes/Old/parameters/Size.App", "{\"value\": 8}")
                        .text())
                .contains("\"confirmed\":false");

        Served.eventually(() -> assertThat(served.received).containsExactly("x1gSFfpv0JvDA Size.App=8"));
    }

    @Test
    void aBadRequestIsToldWhy() throws IOException {
        String say = "POST /api/nodes/Old/commands/Say";
        assertThat(List.of(
                        served.ask("POST /api/nodes/New/commands/Say", ""),
                        served.ask("POST /api/nodes/Old/commands/Shout", ""),
                        served.ask(say, "{\"Text\":"),
                        served.ask(say, "[1]"),
                        served.ask(say, "{\"Text\": {}}"),
                        served.ask(say, "", "Content-Length: 5000000"),
                        served.ask("GET /api/nodes/Old/commands/Say", ""),
                        served.ask("GET /api/nodes/Old/report", ""),
                        served.ask("GET /api/history?name=events&seconds=999999", ""),
                        served.ask("GET /web/index.html", "")))
                .extracting(answer -> answer.status() + " "
                        + answer.json().get("error").asText().replaceFirst(":.*", ""))
                .containsExactly(
                        "404 there is no node New",
                        "404 Old has no command Shout in the state Halted",
                        "400 the body is not JSON",
                        "400 the body must be a JSON object",
                        "400 Text must be a text, a number, true or false",
                        "413 the body is longer than 4194304 bytes",
                        "405 /api/nodes/Old/commands/Say takes POST",
                        "409 Old is no node of DABC for Java, and tells only what it publishes",
                        "400 seconds must be from 1 to 43200",
                        "404 there is no file index.html");
        assertThat(served.received).isEmpty();
    }

    @Test
    void eventsFollowAServiceThatComesChangesAndGoes() throws IOException {
        try (Socket socket = served.open("GET /api/events", "")) {
            Iterator<String> lines = new BufferedReader(
                            new InputStreamReader(socket.getInputStream(), StandardCharsets.UTF_8))
                    .lines()
                    .iterator();
            Consumer<String> skipTo = part -> {
                while (!lines.next().contains(part)) {
                    assertThat(lines).as("a line with " + part).hasNext();
                }
            };
            skipTo.accept("event: snapshot");

            DimService service = served.node.addService(Served.NODE + "Rate.M", rate(20));
            skipTo.accept("\"value\":20.0");
            service.update(rate(30));
            skipTo.accept("\"value\":30.0");
            service.close();
            skipTo.accept("\"" + Served.NODE + "Rate.M\":null");
        }
    }

    @Test
    void aRateBeyondItsLimitsIsAnAlarmAMetricAndHistory() throws IOException {
        served.state.update(Served.text("Running"));
        served.node.addService(Served.NODE + "Rate.M", rate(95));

        Served.eventually(
                () -> assertThat(get("/api/alarms").findValuesAsText("text")).containsExactly("is above 90.0 Ev/s"));
        served.ask("POST /api/alarms/acknowledge", "{\"id\": \"lx:0/Rate.M\"}");

        assertThat(get("/api/alarms").at("/0/acknowledgedBy").asText()).isEqualTo("operator@127.0.0.1");
        Served.eventually(() -> assertThat(get("/api/history?seconds=1&name=" + Served.NODE + "Rate.M")
                        .findValue("values"))
                .hasToString("[95.0]"));
        Served.eventually(() -> assertThat(served.ask("GET /metrics", "").text().lines())
                .contains(
                        "dabc_rate{context=\"Old\",name=\"Rate.M\",node=\"lx:0\",unit=\"Ev/s\"} 95.0",
                        "dabc_node_up{context=\"Old\",node=\"lx:0\"} 1.0",
                        "dabc_events_per_second 95.0",
                        "dabc_alarms{severity=\"warning\"} 1.0"));
    }

    @Test
    void aLostNodeStaysUntilItIsForgotten() throws IOException {
        served.state.update(Served.text("Running"));
        served.awaitStates("Running");

        served.node.close();

        served.awaitStates("Lost");
        Served.eventually(() -> assertThat(get("/api/servers")).isEmpty());
        assertThat(get("/api/status").get("detail").asText()).isEqualTo("Old is lost");
        assertThat(get("/api/parameters").findValuesAsText("linked")).containsExactly("false", "false");
        served.ask("DELETE /api/nodes/Old", "");
        served.awaitStates();
    }

    @Test
    void aNodeThatEndsWhileHaltedIsNoAlarm() throws IOException {
        served.node.close();

        served.awaitStates("Gone");
        assertThat(get("/api/alarms")).isEmpty();
    }

    @Test
    void withoutTheNameServerValuesKeepComing() throws IOException {
        served.stopNameServer();

        Served.eventually(
                () -> assertThat(get("/api/alarms").findValuesAsText("source")).containsExactly("Name server"));
        served.state.update(Served.text("Running"));
        served.awaitStates("Running");
    }
}
