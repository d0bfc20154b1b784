package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PollExportCommandTest {
    @Test
    void shouldGiveTheFlagsThatShapeThePollsResult() {
        Settings rules = Settings.of(Map.of("blocs", "2", "items", "Ada Lee,Bo", "identity", "voter"));

        assertThat(PollExportCommand.flags(rules, "igm")).isEqualTo(" --model igm --items 'Ada Lee,Bo' --blocs 2");
    }
}
