package io.rankstream.streams.internal.http;

import static io.rankstream.streams.internal.http.TestServer.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.ReaderException;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import io.rankstream.testing.Prerequisites;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.imageio.ImageIO;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH. Naming both programs keeps Selenium from running its downloader. */
final class Browser implements AutoCloseable {
    /**
     * Makes a page's pauses between polls and retries ten times as short. Its watchdogs are longer than any of those, and
     * stay as they are.
     */
    private static final String SHORTER_PAUSES = """
            const wait = setTimeout;
            window.setTimeout = (action, delay, ...rest) => wait(action, delay <= 5000 ? delay / 10 : delay, ...rest);""";

    private final ChromeDriver driver;
    private final Path downloads =
            Path.of("target", "downloads", UUID.randomUUID().toString()).toAbsolutePath();

    private boolean isBlank;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Prerequisites.program("chromium").toFile())
                .addArguments("--headless", "--disable-gpu", "--disable-quic", "--disable-dev-shm-usage")
                .addArguments("--no-first-run", "--disable-background-networking")
                .addArguments("--disable-component-update", "--disable-sync")
                .addArguments("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
                .setExperimentalOption(
                        "prefs",
                        Map.of(
                                "download.default_directory",
                                downloads.toString(),
                                "profile.default_content_setting_values.automatic_downloads",
                                1));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(Prerequisites.program("chromedriver").toFile())
                .build();
        driver = new ChromeDriver(service, options);
        driver.executeCdpCommand("Page.addScriptToEvaluateOnNewDocument", Map.of("source", "{" + SHORTER_PAUSES + "}"));
    }

    /** Loads the page afresh, on a desktop's screen. */
    void open(String url) {
        open(url, 1440, 900);
    }

    void open(String url, int width, int height) {
        if (!isBlank) {
            leave();
        }
        isBlank = false;
        resize(width, height);
        driver.get(url);
    }

    void leave() {
        driver.get("about:blank");
        isBlank = true;
    }

    void resize(int width, int height) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    }

    /** Switches the page's network off or on. */
    void setOffline(boolean offline) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand(
                "Network.emulateNetworkConditions",
                Map.of("offline", offline, "latency", 0, "downloadThroughput", -1, "uploadThroughput", -1));
    }

    /** Moves a finger from the middle of one element to just above the middle of another. */
    void dragAbove(String from, String to) {
        PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger");
        driver.perform(List.of(new Sequence(finger, 0)
                .addAction(finger.createPointerMove(Duration.ZERO, PointerInput.Origin.fromElement(find(from)), 0, 0))
                .addAction(finger.createPointerDown(0))
                .addAction(finger.createPointerMove(
                        Duration.ofMillis(100), PointerInput.Origin.fromElement(find(to)), 0, -10))
                .addAction(finger.createPointerUp(0))));
    }

    /** Goes into the page's frame, until the next page is opened. */
    void enterFrame() {
        driver.switchTo().frame(0);
    }

    /** What a phone's camera would read from the element as it is drawn. */
    String scan(String css) throws IOException, ReaderException {
        BufferedImage image = ImageIO.read(new ByteArrayInputStream(find(css).getScreenshotAs(OutputType.BYTES)));
        int[] pixels = image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
        return new QRCodeReader()
                .decode(new BinaryBitmap(
                        new HybridBinarizer(new RGBLuminanceSource(image.getWidth(), image.getHeight(), pixels))))
                .getText();
    }

    /** Fails if the page is wider than the screen, or breaks one of axe's rules of accessibility. */
    void checkUsable() throws IOException {
        eventually(() -> assertThat(evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .as("fits the screen")
                .isEqualTo(true));
        if (evaluate("'axe' in window").equals(false)) {
            try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
                driver.executeScript(new String(axe.readAllBytes(), StandardCharsets.UTF_8));
            }
        }
        Object faults = evaluate(
                "axe.run({preload: false}).then(({violations}) => violations"
                        + ".flatMap(({id, nodes}) => nodes.map(({html, failureSummary}) => [id, html, failureSummary].join(' '))))");
        assertThat((List<?>) faults).isEmpty();
    }

    WebElement find(String css) {
        return driver.findElement(By.cssSelector(css));
    }

    /** For a part of a chart or a list, which the page may replace between the finding and the click. */
    void clickRedrawn(String css) {
        await().atMost(TestServer.AGES)
                .ignoreExceptionsInstanceOf(StaleElementReferenceException.class)
                .untilAsserted(() -> find(css).click());
    }

    /** Types where the focus is. */
    void press(CharSequence... keys) {
        for (CharSequence key : keys) {
            driver.switchTo().activeElement().sendKeys(key);
        }
    }

    Object evaluate(String expression) {
        return driver.executeScript("return " + expression);
    }

    /** The text of each visible match, read in one step because the page redraws by itself. */
    @SuppressWarnings("unchecked") // The script returns strings.
    List<String> texts(String css) {
        return (List<String>) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.textContent)",
                css);
    }

    void awaitText(String css, String part) {
        eventually(() -> assertThat(String.join("\n", texts(css))).contains(part));
    }

    void awaitTexts(String css, String... all) {
        eventually(() -> assertThat(texts(css)).containsExactly(all));
    }

    /** Clicks the button, and reads the file that it saves. */
    String download(String css, String name) throws IOException {
        find(css).click();
        eventually(() -> assertThat(downloads.resolve(name)).isNotEmptyFile());
        String text = Files.readString(downloads.resolve(name));
        Files.delete(downloads.resolve(name));
        return text;
    }

    /** Script errors and breaches of the content security policy since the last call. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("Failed to load resource"))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
