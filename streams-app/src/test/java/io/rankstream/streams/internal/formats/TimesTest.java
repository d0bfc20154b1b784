package io.rankstream.streams.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.cli.Run;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    private static final String TIME = "2026-03-21T18:00:00Z";
    private static final String OPEN = "date,rank1\n03/04/2026,Ada\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                TIME,
                "2026-03-21 18:00",
                "2026-03-21T23:30:00.000+05:30",
                "2026-03-21 19:00:00 +0100",
                "2026-03-21T19:00+01:00[Europe/Paris]",
                "2026/03/21 2:00:00 PM EDT",
                "2026/03/21 11:30:00 p.m. GMT+5:30",
                "3/21/26 6:00\u202FPM",
                "21/03/2026 18:00:00",
                "21.03.2026 18:00",
                "21-Mar-26 18:00",
                "Sat, 21 Mar 2026 18:00:00 GMT",
                "March 21st, 2026 at 6:00 pm",
                "21/Mar/2026:11:00:00 -0700",
                "20260321T180000Z",
                "46102.75",
                "1774116000",
                "1774116000000"
            })
    void shouldReadEachSpellingOfOneTime(String text) {
        assertThat(Converted.of("Timestamp,rank1\n\"" + text + "\",Ada\n").times())
                .containsExactly(TIME);
    }

    @Test
    void shouldJoinADateAndATimeOfDay() {
        assertThat(Converted.of("date,time,rank1\n2026-03-21,18:00,Ada\n2026-03-22,12:00 AM,Bo\n")
                        .times())
                .containsExactly(TIME, "2026-03-22T00:00:00Z");
    }

    @Test
    void shouldTakeAZoneForTimesThatNameNoneOrAnAmbiguousOne() {
        String table = "time,rank1\n2026-03-21 21:00,Ada\n2026-03-21 21:00 AST,Ada\n2026-03-21 18:00 UTC,Ada\n";
        assertThat(Converted.of(table, "--time-zone", "Asia/Riyadh").times()).containsExactly(TIME, TIME, TIME);
        Converted.of(table).says("taken as UTC", "warning", "AST names more than one");
    }

    @Test
    void shouldSettleTheOrderByAnyDateInTheFile() {
        String table = OPEN + "04/04/2026,Bo\n".repeat(6_000);
        assertThat(Converted.of(table + "13/04/2026,Cy\n").times()).startsWith("2026-04-03T00:00:00Z");
        assertThat(Converted.of(table + "04/13/2026,Cy\n").times()).startsWith("2026-03-04T00:00:00Z");
        Converted.of(OPEN + "13/04/2026,Cy\n04/13/2026,Cy\n").isRefused("line 4", "order dmy");
    }

    @Test
    void shouldAskAboutAnOpenOrderOnlyWhenTimeMatters() {
        assertThat(fit(OPEN).status()).isZero();
        assertThat(Converted.of(OPEN).says("warning", "--date-order").times()).containsExactly("null");
        new Converted(fit(OPEN, "--window-size=1d")).isRefused("03/04/2026", "line 2", "--date-order");
        assertThat(Converted.of(OPEN, "--date-order", "dmy").times()).containsExactly("2026-04-03T00:00:00Z");
        assertThat(Converted.of(OPEN, "--date-order", "mdy").times()).containsExactly("2026-03-04T00:00:00Z");
    }

    @Test
    void shouldSayHowItTookAYearOfTwoDigits() {
        Converted.of("date,rank1\n26/03/21,Ada\n").says("'26/03/21' is taken as 2021-03-26");
        assertThat(Converted.of("date,rank1\n26/03/21,Ada\n", "--date-order", "ymd")
                        .times())
                .containsExactly("2026-03-21T00:00:00Z");
    }

    @Test
    void shouldRefuseADayThatDoesNotExist() {
        Converted.of("date,rank1\n2026-02-28,Ada\n2026-02-30,Bo\n").isRefused("line 3", "'2026-02-30'");
    }

    @Test
    void shouldNotTakeADurationForATime() {
        assertThat(Converted.of("time,rank1\n35,Ada\n").times()).containsExactly("null");
    }

    private static Run fit(String table, String... flags) {
        return Run.of(
                table.getBytes(UTF_8),
                Map.of(),
                ("fit - " + String.join(" ", flags)).strip().split(" "));
    }
}
