package io.rankstream.streams.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
    @ParameterizedTest
    @CsvSource({
        "window.sise, window.size",
        "windowsize, window.size",
        "Window.Size, window.size",
        "modle, model",
        "center, centre",
        "http.prot, http.port",
        "topic.ranking, topic.rankings",
        "topic.dead-letter, topic.dead.letters",
        "refit.every, refit.interval",
        "bootstrap.server, bootstrap.servers"
    })
    void shouldNameTheNearestKey(String misspelt, String meant) {
        assertThatExceptionOfType(UserException.class)
                .isThrownBy(() -> Settings.of(Map.of(misspelt, "1")))
                .withMessageContaining("did you mean '" + meant + "'?");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "num.stream.threads", "sasl.jaas.config", "producer.linger.ms", "topic.min.insync.replicas",
                "topic.retention.ms", "schema.registry.ssl.truststore.location", "basic.auth.user.info", "acks"
            })
    void shouldPassKafkasAndConfluentsKeysThrough(String key) {
        Settings settings = Settings.of(Map.of(key, "1", "model", "gm"));

        assertThat(settings.passThrough()).containsOnlyKeys(key);
        assertThat(settings.unknownKeys()).isEmpty();
    }

    @Test
    void shouldPassOnButReportAKeyThatNobodyDefines() {
        assertThat(Settings.of(Map.of("my.plugin.option", "1")).unknownKeys()).containsExactly("my.plugin.option");
    }

    @ParameterizedTest
    @CsvSource({
        "window.size, 90s, whole number of window.advance (1m)",
        "window.size, 10, such as 500ms",
        "window.advance, 0s, above zero",
        "window.grace, 999999999999w, at most",
        "window.origin, mon, such as monday",
        "window.origin, 2026-02-30, such as monday",
        "window.zone, Paris, Europe/Paris",
        "t, 0, or 'auto'",
        "cutoff, NaN, above 0",
        "model, borda, igm-single",
        "http.port, 70000, 65535",
        "http.public.url, vote.example.org, such as https://",
        "http.public.url, https://example.org/?a=b, such as https://",
        "http.embed.origins, https://example.org; script-src *, no path",
        "topic.rankings, a b, topic's name",
        "topic.rankings, ranking-snapshots, three topics",
        "centre, 'A,B, A', listed twice"
    })
    void shouldSayWhatAValueShouldBe(String key, String value, String expected) {
        assertThatExceptionOfType(UserException.class)
                .isThrownBy(() -> Settings.of(Map.of(key, value)))
                .withMessageContainingAll(key, expected);
    }

    @Test
    void shouldReadNamesAsCsvDoes() {
        assertThat(Settings.of(Map.of("centre", "Ada, \"Bo, Jr \"\"B\"\"\" ,Cy \"C\","))
                        .get(Setting.CENTRE))
                .containsExactly("Ada", "Bo, Jr \"B\"", "Cy \"C\"");
    }

    @Test
    void shouldParseALongListOnceAndQuoteLittleOfIt() {
        String items =
                IntStream.range(0, 40_000).mapToObj(item -> "item " + item).collect(Collectors.joining(","));
        Settings settings = Settings.of(Map.of("items", items));

        assertThat(settings.with("http.port", "0").get(Setting.ITEMS))
                .isSameAs(settings.get(Setting.ITEMS))
                .hasSize(40_000);
        assertThat(settings.estimator()).isSameAs(settings.estimator());
        assertThatThrownBy(() -> settings.with("items", items + ",item 7"))
                .message()
                .endsWith("'item 7' is listed twice")
                .hasSizeLessThan(300);
    }

    @Test
    void shouldBlankOutEverySecret() {
        Settings settings = Settings.of(Map.of(
                "http.token", "token-1",
                "ssl.key.password", "hunter2",
                "basic.auth.user.info", "ada:open:sesame",
                "schema.registry.url", "https://ada:inurl@localhost",
                "sasl.jaas.config", "x.Plain required username=\"ada\" password=un/quoted;"));

        assertThat(settings.redact("ada token-1 hunter2 open:sesame inurl 'quoted'"))
                .isEqualTo("ada [hidden] [hidden] [hidden] [hidden] '[hidden]'");
    }

    @Test
    void shouldBeDocumentedWithTheirDefaults() throws IOException {
        String page = Files.readString(Prerequisites.projectRoot().resolve("docs/settings.md"));
        List<String> documented = Pattern.compile("(?m)^\\| `([a-z.]+)` \\| (?:`(.+?)`|none) \\|")
                .matcher(page.substring(0, page.indexOf("## Kafka")))
                .results()
                .map(row -> row.group(1) + "=" + (row.group(2) == null ? "" : row.group(2)))
                .toList();

        assertThat(documented)
                .containsExactlyInAnyOrderElementsOf(Setting.all().stream()
                        .map(s -> s.key() + "=" + s.defaultText())
                        .toList());
    }
}
