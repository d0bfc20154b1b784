package io.rankstream.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks that every relative link in the README and in docs leads to a file, and to a heading if it names one. */
class ManualLinksTest {
    private static final Path ROOT = Prerequisites.projectRoot();
    private static final Path README = ROOT.resolve("README.md");

    static List<Path> pages() throws IOException {
        try (Stream<Path> files = Stream.concat(Stream.of(README), Files.walk(ROOT.resolve("docs")))) {
            return files.filter(file -> file.toString().endsWith(".md")).toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void shouldLinkOnlyToWhatExists(Path page) throws IOException {
        assertThat(links(page)).allSatisfy(link -> {
            Path target = target(page, link);
            assertThat(target).exists();
            if (link.contains("#")) {
                assertThat(anchors(target)).contains(link.substring(link.indexOf('#') + 1));
            }
        });
    }

    @Test
    void shouldLinkToEveryPageFromTheReadme() throws IOException {
        assertThat(Stream.concat(Stream.of(README), links(README).stream().map(link -> target(README, link))))
                .containsAll(pages());
    }

    private static Path target(Path page, String link) {
        String file = link.replaceFirst("#.*", "");
        return file.isEmpty() ? page : page.resolveSibling(file).normalize();
    }

    private static List<String> links(Path page) throws IOException {
        return findOutsideCode("]\\((?![a-z]+:)([^)\\s]+)\\)", page);
    }

    /** GitHub makes a heading's anchor by dropping its punctuation and joining its words with hyphens. */
    private static List<String> anchors(Path page) throws IOException {
        return findOutsideCode("(?m)^#+ (.+)", page).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N} _-]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<String> findOutsideCode(String pattern, Path page) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(page).replaceAll("(?s)```.*?```", ""))
                .results()
                .map(found -> found.group(1))
                .toList();
    }
}
