package dabc.benchmarks.gui;

import static java.util.Objects.requireNonNull;

import dabc.benchmarks.Bench;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** How soon the page shows 100 nodes with 10,000 parameters, how it answers then, and how soon it marks a fault. */
public final class GuiBenchmark {
    private static final int NODES = 100;
    private static final int PARAMETERS_OF_EACH = 100;
    private static final int ROUNDS = 5;

    private static final String LONGEST_TASK = """
            const done = arguments[0];
            let last = performance.now(), longest = 0;
            const timer = setInterval(() => {
                longest = Math.max(longest, performance.now() - last);
                last = performance.now();
            }, 4);
            setTimeout(() => { clearInterval(timer); done(longest); }, 3000);""";

    private static final String ALL_PARAMETERS = "document.querySelector('.pager')?.innerText.includes('of 10,000')";

    private final Map<String, List<Double>> figures = new LinkedHashMap<>();
    private final Bench bench;
    private final ChromeDriver browser;
    private final String nameServer;

    private GuiBenchmark(Bench bench, ChromeDriver browser) throws IOException {
        this.bench = bench;
        this.browser = browser;
        int port = Bench.freePort();
        nameServer = "127.0.0.1:" + port;
        bench.start("dns.log", List.of(Bench.DABC, "dns", "--port", Integer.toString(port)));
    }

    public static void main(String[] arguments) throws Exception {
        ChromeOptions options = new ChromeOptions()
                .setBinary(System.getenv().getOrDefault("CHROMIUM", "/usr/bin/chromium"))
                .addArguments(
                        "--headless",
                        "--window-size=1440,900",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        Path driver = Path.of(System.getenv().getOrDefault("CHROMEDRIVER", "/usr/bin/chromedriver"));
        ChromeDriver browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(driver.toFile())
                        .build(),
                options);
        try (Bench bench = new Bench()) {
            GuiBenchmark benchmark = new GuiBenchmark(bench, browser);
            benchmark.measureFaults();
            benchmark.measureCrowd();
            System.out.println("| What | ms |\n|---|--:|");
            benchmark.figures.forEach(
                    (what, values) -> System.out.println("| " + what + " | " + Bench.spread(values, "%.0f") + " |"));
        } finally {
            browser.quit();
        }
    }

    private Process startControlRoom() throws IOException {
        return bench.start("gui.log", List.of(Bench.DABC, "gui", "--port", "0", "--dim", nameServer));
    }

    private String address() throws IOException {
        return bench.awaitLog("gui.log", "^Control room: (.*)$", 1).get(0).group(1);
    }

    private void measureCrowd() throws IOException {
        try (Crowd crowd = new Crowd(nameServer, NODES, PARAMETERS_OF_EACH)) {
            for (int round = 0; round < ROUNDS; round++) {
                browser.get("about:blank");
                long startNs = System.nanoTime();
                Process gui = startControlRoom();
                String address = address();
                long printedNs = System.nanoTime();
                browser.get(address + "#/parameters");
                timed(false, "", ALL_PARAMETERS);
                note("From starting `dabc gui` to all parameters on the page", startNs);
                note("Of that, after it has printed its address", printedNs);
                measurePage(address);
                gui.destroyForcibly().onExit().join();
            }
        }
    }

    private void measurePage(String address) {
        browser.get("about:blank");
        browser.get(address);
        note("Loading the overview", timed(true, "", "document.querySelectorAll('.tile').length === " + NODES));
        note("Its longest pause in 3 s", number(browser.executeAsyncScript(LONGEST_TASK)));
        browser.get("about:blank");
        browser.get(address + "#/parameters");
        note("Loading the parameter table", timed(true, "", ALL_PARAMETERS));
        note(
                "Its longest pause in 3 s, while 2000 values change each second",
                number(browser.executeAsyncScript(LONGEST_TASK)));
        note(
                "Sorting it by name",
                timed(
                        false,
                        "document.querySelectorAll('th button')[2].click()",
                        "document.querySelectorAll('th')[2].ariaSort"));
        note(
                "Filtering it",
                timed(
                        false,
                        "const field = document.querySelector('input[aria-label=Name]'); field.value = 'rate7'; field.dispatchEvent(new Event('input'))",
                        "document.querySelector('.pager').innerText.startsWith('100 ')"));
        note("Opening the rate meters", timed(false, "location.hash = '#/rates'", "document.querySelector('.meter')"));
    }

    /** With a real generator at full rate, whose reader stops reading. */
    private void measureFaults() throws IOException, InterruptedException {
        Process gui = startControlRoom();
        browser.get(address());
        Path setup = Path.of(Bench.DABC).resolveSibling("../examples/generator.xml");
        for (int round = 0; round < ROUNDS; round++) {
            int port = Bench.freePort();
            Process node = bench.start(
                    "node.log",
                    List.of(
                            Bench.DABC,
                            "run",
                            setup.toString(),
                            "port=" + port,
                            "rate=0",
                            "--dim",
                            nameServer,
                            "--run"));
            bench.awaitLog("node.log", "Running$", 1);
            try (Socket reader = new Socket(InetAddress.getLoopbackAddress(), port)) {
                byte[] piece = new byte[1 << 16];
                for (long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(5);
                        System.nanoTime() < endNs;
                        Thread.sleep(1)) {
                    reader.getInputStream().readNBytes(piece, 0, piece.length);
                }
                if (!Boolean.TRUE.equals(
                        browser.executeScript("return !!document.querySelector('[data-verdict=flowing]')"))) {
                    throw new IOException("the page does not show that data is flowing");
                }
                note("Marking a stalled output", timed(false, "", "document.querySelector('[data-status=stalled]')"));
                long killedNs = System.nanoTime();
                node.destroyForcibly();
                timed(false, "", "document.querySelector('[data-state=Lost]')");
                note("Marking a killed node", killedNs);
            }
        }
        gui.destroyForcibly().onExit().join();
    }

    /** Runs the action, and gives the milliseconds until the condition holds and the next frame is drawn. */
    private double timed(boolean fromLoad, String action, String condition) {
        String script = """
            const [fromLoad, done] = arguments;
            const start = fromLoad ? 0 : performance.now();
            %s;
            const look = () => (%s)
                ? requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)))
                : setTimeout(look, 2);
            look();""".formatted(action, condition);
        return number(browser.executeAsyncScript(script, fromLoad));
    }

    private static double number(@Nullable Object result) {
        return ((Number) requireNonNull(result)).doubleValue();
    }

    private void note(String what, long sinceNs) {
        note(what, (System.nanoTime() - sinceNs) / 1e6);
    }

    private void note(String what, double ms) {
        figures.computeIfAbsent(what, unused -> new ArrayList<>()).add(ms);
    }
}
