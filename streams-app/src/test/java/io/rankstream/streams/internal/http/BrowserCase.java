package io.rankstream.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDir;

/** Gives every class the same browser, and fails any test in which the page logged an error. */
@ExtendWith(BrowserCase.Starter.class)
abstract class BrowserCase {
    static final String RANKED = "#consensus tbody th";

    static final String MARKUP = "</script><img src=x onerror=alert(1)>";

    static Browser browser;

    @TempDir
    Path scratch;

    @AfterEach
    void checkConsole() {
        List<String> errors = browser.errors();
        // A page that stayed open would go on asking for its server during later tests.
        browser.leave();
        assertThat(errors).isEmpty();
    }

    /** Starts the browser for the first class that runs. JUnit closes it after the last. */
    static final class Starter implements BeforeAllCallback {
        @Override
        public void beforeAll(ExtensionContext context) {
            browser = context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .getOrComputeIfAbsent(Browser.class, key -> new Browser(), Browser.class);
        }
    }
}
