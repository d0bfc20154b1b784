package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsOptionsTest {
    @Test
    void shouldTakeTheCommandLineThenTheEnvironmentThenTheFile(@TempDir Path folder) throws IOException {
        String file = Files.writeString(folder.resolve("a.properties"), (char) 0xFEFF + "model = gm \r\n")
                .toString();
        Map<String, String> environment = Map.of("RANKSTREAM_MODEL", "mallows");

        assertThat(fit(Map.of()).out()).contains("\"model\":\"igm\"");
        assertThat(fit(Map.of(), "--config", file).out()).contains("\"model\":\"gm\"");
        assertThat(fit(environment, "--config", file).out()).contains("\"model\":\"mallows\"");
        assertThat(fit(environment, "--config", file, "--set", "model=igm-tied").out())
                .contains("\"model\":\"igm-tied\"");
    }

    @Test
    void shouldExitWithTwoAndOneLineForAMistake() {
        for (Run run : List.of(
                fit(Map.of("RANKSTREAM_WINDOW_SISE", "1h")),
                fit(Map.of(), "--set", "model"),
                fit(Map.of(), "--set", "model=a\nb\033"),
                fit(Map.of(), "--config", "missing.properties"))) {
            assertThat(run.status()).isEqualTo(2);
            assertThat(run.out()).isEmpty();
            assertThat(run.err()).startsWith("rankstream: ").hasLineCount(1).doesNotContain("\033");
        }
    }

    @Test
    void shouldWarnOfAnUnknownKeyButNotShowALineOfAPastedSecret(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a.properties"), "my.option=1\nMIIEvQIBADANBgkqhkiG9w0\n");

        assertThat(fit(Map.of(), "--config", file.toString()).err())
                .contains("'my.option'", "not shown")
                .doesNotContain("MIIE");
    }

    @Test
    void shouldAcceptEveryShippedPreset() throws IOException {
        try (Stream<Path> files = Files.list(Prerequisites.projectRoot().resolve("config"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".properties")))
                    .hasSizeGreaterThanOrEqualTo(3)
                    .allSatisfy(file -> {
                        Run run = fit(Map.of(), "--config", file.toString());
                        assertThat(run.status()).as(run.err()).isZero();
                        assertThat(run.err()).doesNotContain("no setting");
                    });
        }
    }

    private static Run fit(Map<String, String> environment, String... flags) {
        return Run.of(
                "A > B > C\nB > A\n".getBytes(StandardCharsets.UTF_8),
                environment,
                Stream.concat(Stream.of("fit", "-", "--json"), Stream.of(flags)).toArray(String[]::new));
    }
}
