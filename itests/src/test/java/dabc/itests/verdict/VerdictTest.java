package dabc.itests.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A run is called complete only if its files hold every fragment, and always if nothing went wrong. See "The verdict
 * test" in docs/development.md for longer series.
 */
class VerdictTest {
    private static final long FIRST_SEED = Long.getLong("dabc.seed", 1);
    private static final int MAX_FAILURES_SHOWN = 5;

    @TempDir(cleanup = CleanupMode.ON_SUCCESS)
    Path folder;

    /** A case waits for most of its time, so several run at once. Each step has a deadline of its own. */
    @ParameterizedTest
    @CsvSource({"NODE, 100, 8", "BNET, 30, 6", "NODE_PROCESS, 4, 2", "BNET_PROCESSES, 2, 2"})
    @Timeout(value = 1, unit = TimeUnit.DAYS)
    void theVerdictAgreesWithTheFiles(Trial.Kind kind, int usualCases, int atOnce) throws InterruptedException {
        int cases = Integer.getInteger("dabc.cases." + kind, Integer.getInteger("dabc.cases", usualCases));
        Map<String, Integer> verdicts = new ConcurrentSkipListMap<>();
        Queue<String> failures = new ConcurrentLinkedQueue<>();
        List<Callable<Void>> trials = new ArrayList<>();
        for (int i = 0; i < cases; i++) {
            long seed = FIRST_SEED + i;
            trials.add(() -> {
                try {
                    Path own = Files.createDirectory(folder.resolve(kind + "-" + seed));
                    new Trial(kind, seed).run(own).forEach(verdict -> verdicts.merge(verdict, 1, Integer::sum));
                } catch (Throwable e) {
                    String failure = "FAILED %s with the seed %d: %s".formatted(kind, seed, e.getMessage());
                    System.out.println(failure);
                    failures.add(failure);
                }
                return null;
            });
        }
        ExecutorService threads = Executors.newFixedThreadPool(atOnce);
        try {
            threads.invokeAll(trials);
        } finally {
            threads.shutdownNow();
        }
        System.out.printf(
                "%s: %d cases, %d failed; the others' runs were %s%n", kind, cases, failures.size(), verdicts);
        assertThat(failures.stream().limit(MAX_FAILURES_SHOWN)).isEmpty();
    }
}
