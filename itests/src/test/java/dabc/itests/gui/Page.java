package dabc.itests.gui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dabc.itests.support.Places;
import dabc.itests.support.Program;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** The control room in headless Chromium. Elements are named by CSS selectors, and every step waits for its element. */
final class Page implements AutoCloseable {
    private final ChromeDriver browser;

    Page(String address) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--window-size=1440,1000",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-first-run",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        ChromeDriverService driver = new ChromeDriverService.Builder()
                .usingDriverExecutable(onPath("chromedriver").toFile())
                .usingPort(Places.freePort())
                .withTimeout(Program.PATIENCE)
                .build();
        browser = new ChromeDriver(driver, options);
        browser.get(address);
    }

    private static Path onPath(String tool) {
        Places.tool(tool);
        return Stream.of(System.getenv("PATH").split(":"))
                .map(folder -> Path.of(folder, tool))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow();
    }

    /** A failure shows what the page did. */
    void eventually(org.awaitility.core.ThrowingRunnable step) {
        try {
            await().atMost(Duration.ofSeconds(90))
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(100))
                    .ignoreExceptionsInstanceOf(WebDriverException.class)
                    .untilAsserted(step);
        } catch (org.awaitility.core.ConditionTimeoutException e) {
            throw new AssertionError(e.getMessage() + "\nThe page shows:\n" + texts("body") + "\n" + errors(), e);
        }
    }

    @SuppressWarnings("unchecked")
    List<String> texts(String selector) {
        return (List<String>) browser.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(each => each.matches('input, select') ? each.value : each.innerText ?? each.textContent)",
                selector);
    }

    Page expect(String selector, String... parts) {
        eventually(() -> assertThat(texts(selector))
                .as(selector)
                .anySatisfy(text -> assertThat(text).contains(parts.length == 0 ? new String[] {""} : parts)));
        return this;
    }

    Page expectCount(String selector, int count) {
        eventually(() -> assertThat(texts(selector)).as(selector).hasSize(count));
        return this;
    }

    Page click(String selector) {
        eventually(() -> browser.findElement(By.cssSelector(selector)).click());
        return this;
    }

    Page clickText(String text) {
        eventually(() -> browser.findElement(By.xpath("(//button[normalize-space()='" + text + "'])[last()]"))
                .click());
        return this;
    }

    /** Replaces a field's text, and then presses these keys. */
    Page type(String selector, String text, Keys... then) {
        eventually(() -> browser.findElement(By.cssSelector(selector)).sendKeys(Keys.chord(Keys.CONTROL, "a"), text));
        return keys(then);
    }

    Page keys(CharSequence... keys) {
        if (keys.length > 0) {
            new Actions(browser).sendKeys(keys).perform();
        }
        return this;
    }

    /** Presses Tab until the element has the focus. */
    Page tabTo(String selector) {
        expect(selector);
        for (int presses = 0; texts(selector + ":focus").isEmpty(); presses++) {
            assertThat(presses).as("presses of Tab towards " + selector).isLessThan(100);
            keys(Keys.TAB);
        }
        return this;
    }

    Page open(String panel) {
        return click("nav a[href='#/" + panel + "']");
    }

    /** Presses a control panel's button once it is enabled, and waits until its sequence has gone well. */
    Page press(String button) {
        click("button[data-button=" + button + "][aria-disabled=false]");
        if (!texts("dialog[open]").isEmpty()) {
            click("dialog button.danger");
        }
        String progress = ".progress[data-button=" + button + "]";
        expect(progress + ":not(.running)");
        assertThat(texts(progress + ".done")).as("%s", texts(progress)).hasSize(1);
        return this;
    }

    void reload() {
        browser.navigate().refresh();
    }

    /** Uncaught exceptions, and breaches of the content security policy. */
    List<String> errors() {
        return browser.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    @Override
    public void close() {
        browser.quit();
    }
}
