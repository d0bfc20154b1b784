package io.rankstream.streams.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExcerptTest {
    @ParameterizedTest
    @CsvSource({"abc, abc", "abcd, abc…", "a😀, a😀", "a😀b, a😀…", "ab😀, ab…"})
    void shouldCutBetweenCharacters(String text, String expected) {
        assertThat(Excerpt.of(text, 3)).isEqualTo(expected);
    }
}
