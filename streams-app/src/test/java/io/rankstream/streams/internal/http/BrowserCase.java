package io.rankstream.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Gives a class one browser, and fails any test in which the page logged an error. */
abstract class BrowserCase {
    static final String RANKED = "#consensus tbody th";

    static final String MARKUP = "</script><img src=x onerror=alert(1)>";

    static Browser browser;

    @TempDir
    Path scratch;

    @BeforeAll
    static void startBrowser(@TempDir Path downloads) {
        browser = new Browser(downloads);
    }

    @AfterEach
    void checkConsole() {
        assertThat(browser.errors()).isEmpty();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
            browser = null;
        }
    }
}
