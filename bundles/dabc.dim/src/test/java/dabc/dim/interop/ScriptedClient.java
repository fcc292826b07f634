package dabc.dim.interop;

import static dabc.dim.testing.Rig.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dabc.dim.testing.Rig;
import java.time.Duration;
import java.util.List;
import org.awaitility.Awaitility;

/** A client of either implementation that takes the same orders and prints the same lines. */
interface ScriptedClient {
    void order(String verb, String name, int number);

    List<String> lines();

    default void expect(String line) {
        eventually(() -> assertThat(lines()).contains(line));
        lines().remove(line);
    }

    /** Repeats an order until it has the effect, for as long as names are on their way to the name server. */
    default void insist(String verb, String name, int number, String line) {
        Awaitility.await()
                .atMost(Rig.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(200))
                .untilAsserted(() -> {
                    if (!lines().contains(line)) {
                        order(verb, name, number);
                    }
                    assertThat(lines()).contains(line);
                });
    }
}
