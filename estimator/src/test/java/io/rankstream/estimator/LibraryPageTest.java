package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryPageTest {
    @Test
    void shouldCompileTheExampleAndPrintWhatThePageSays(@TempDir Path folder) throws IOException, InterruptedException {
        String page = Files.readString(Prerequisites.projectRoot().resolve("docs/library.md"));
        Path source = Files.writeString(folder.resolve("Example.java"), block(page, "java"));

        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Dfile.encoding=UTF-8",
                        "-Duser.language=en",
                        "-Duser.country=US",
                        "-cp",
                        System.getProperty("java.class.path"),
                        source.toString())
                .redirectError(folder.resolve("errors").toFile())
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(java.waitFor())
                .as(Files.readString(folder.resolve("errors")))
                .isZero();
        assertThat(output).isEqualToNormalizingNewlines(block(page, "text"));
    }

    private static String block(String page, String language) {
        Matcher block = Pattern.compile("(?s)```" + language + "\\R(.*?)```").matcher(page);
        assertThat(block.find()).as("a %s block", language).isTrue();
        return block.group(1);
    }
}
