package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class LanOptionTest {
    @Test
    void shouldListenEverywhereOnlyWhenAskedAndNeverWithoutAToken() {
        Settings none = Settings.of(Map.of());
        Settings opened = lan().applyTo(none);

        assertThat(new LanOption().applyTo(none)).isSameAs(none);
        assertThat(opened.get(Setting.HTTP_HOST)).isEqualTo("0.0.0.0");
        assertThat(opened.get(Setting.HTTP_TOKEN).orElseThrow())
                .hasSize(22)
                .isNotEqualTo(lan().applyTo(none).get(Setting.HTTP_TOKEN).orElseThrow());
    }

    @Test
    void shouldKeepTheUsersOwnHostAndToken() {
        Settings opened = lan().applyTo(Settings.of(Map.of("http.host", "127.0.0.2", "http.token", "mine")));

        assertThat(opened.get(Setting.HTTP_HOST)).isEqualTo("127.0.0.2");
        assertThat(opened.get(Setting.HTTP_TOKEN)).contains("mine");
    }

    private static LanOption lan() {
        return CommandLine.populateCommand(new LanOption(), "--lan");
    }
}
