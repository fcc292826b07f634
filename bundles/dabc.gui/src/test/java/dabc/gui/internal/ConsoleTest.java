package dabc.gui.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

class ConsoleTest {
    @Test
    void aStoppedTerminalHoldsNobodyUpAndIsToldWhatItMissed() {
        CompletableFuture<Void> resumed = new CompletableFuture<>();
        Queue<String> shown = new ConcurrentLinkedQueue<>();
        Console console = new Console(line -> {
            resumed.join();
            shown.add(line);
        });

        for (int line = 0; line < 1 + Console.MOST_WAITING + 3; line++) {
            console.print("line " + line);
        }
        resumed.complete(null);

        await().atMost(Duration.ofSeconds(60)).until(() -> shown.size() == Console.MOST_WAITING + 2);
        assertThat(shown).startsWith("line 0").endsWith("line 10000", "Lines left out while the output was stopped: 3");
        console.finish();
    }
}
