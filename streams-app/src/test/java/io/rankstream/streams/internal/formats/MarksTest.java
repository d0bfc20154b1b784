package io.rankstream.streams.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarksTest {
    private static final String HEADER = "rank1,rank2,rank3,rank4,rank5\n";

    @Test
    void shouldEndABallotAtATieOrPassOverIt() {
        String table = HEADER + "Ada,Overvote,Bo\nCy,Ada|Bo,Di\n";
        Converted.of(table).gives("Ada", "Cy").says("2 cut at a tie", "ties written A|B");
        Converted.of(table, "--on-tie", "skip").gives("Ada>Bo", "Cy>Di").says("2 with ties");
        Converted.of(HEADER + "Ada,X/Y,Bo\n", "--tie-separator", "/").gives("Ada");
    }

    @Test
    void shouldPassOverARepeatOrEndTheBallotThere() {
        String table = HEADER + "Ada,Bo,Ada,Cy\n";
        Converted.of(table).gives("Ada>Bo>Cy").says("1 with repeats");
        Converted.of(table, "--on-repeat", "stop").gives("Ada>Bo");
    }

    @Test
    void shouldEndABallotAfterTooManySkippedRanks() {
        String table = HEADER + ",Ada,undervote,,Bo\n";
        Converted.of(table).gives("Ada>Bo");
        Converted.of(table, "--max-skipped", "1").gives("Ada");
        Converted.of(table, "--max-skipped", "0").gives().says("1 blank");
        Converted.of("A,B,C,D\n1,1,3,4\n1,2,3,4\n", "--max-skipped", "0", "--on-tie", "skip")
                .gives("C>D", "A>B>C>D");
    }

    @Test
    void shouldWarnOfNamesThatDifferOnlyInCaseUntilTheyAreJoined() {
        String lines = "Ada > Bo\nada > Ada > Bo\n";
        Converted.of(lines).gives("Ada>Bo", "ada>Ada>Bo").says("warning", "only in case", "--alias 'ada=Ada'");
        Converted.of(lines, "--alias", "ada=Ada", "--alias", "Cyy=Cy")
                .gives("Ada>Bo", "Ada>Bo")
                .says("1 with repeats", "no ballot lists 'Cyy'");
        Converted.of(lines, "--alias", "a=b", "--alias", "b=c").isRefused("--alias");
        Converted.of("poll,rank1\nMayor,Ada\nmayor,Bo\n").says("two polls");
    }

    @Test
    void shouldLeaveOutAnExcludedItemEvenFromATie() {
        Converted.of("UWI > Ada = UWI > Bo\n", "--exclude", "UWI")
                .gives("Ada>Bo")
                .says("0 cut at a tie");
    }

    @Test
    void shouldLetTheUserSayWhichWordsAreMarks() {
        String table = HEADER + "NA,Nan,ungültig,leer,Bo\n";
        Converted.of(table).gives("Nan>ungültig>leer>Bo").says("skipped rank: 'NA'");
        Converted.of(table, "--skip-words", "LEER", "--overvote-words", "ungültig", "--on-tie", "skip")
                .gives("NA>Nan>Bo");
    }

    @Test
    void shouldCountTheBadRowsThatItSkips() {
        String table = "rank1,count\nAda,x\nBo,2\nCy,-1\n";
        Converted.of(table, "--skip-bad-rows").gives("2:Bo").says("skipped 2 bad rows", "line 2");
        Converted.of("rank1,count\nAda,x\n", "--skip-bad-rows").isRefused("every row is bad");
    }

    @Test
    void shouldKeepTheFilesTextOutOfTheTerminalsControl() {
        Converted.of("rank1,count\nAda,\u001B[2J\n").isRefused("\\u001B[2J");
        Converted.of("rank1,\u001B[2J\nAda,x\n").says("\\u001B[2J");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Di > Cy = Bo > Ada",
                "# ALTERNATIVE NAME 1: Ada\n# ALTERNATIVE NAME 2: Bo\n# ALTERNATIVE NAME 3: Cy\n# ALTERNATIVE NAME 4: Di\n1: 4,{2,3},1",
                "=A:[Ada]\n1:Di>Bo=Cy>A",
                "=A:[Ada]\n1:Di/5,Bo/3,A/0,Cy/3",
                "4 1\n1 4 3=2 1 0\n0\nAda\nBo\nCy\nDi\nTitle",
                "{\"items\":[\"Di\",[\"Cy\",\"Bo\"],\"Ada\"]}",
                "{\"items\":[\"Di\",\"Cy\",\"Bo\",\"Ada\"],\"tiers\":[1,2,2,3]}",
                "[\"Di\",[\"Cy\",\"Bo\"],\"Ada\"]",
                "Ada,Bo,Cy,Di\n4,2,2,1",
                "voter,item,rank\nv,Ada,3\nv,Bo,2\nv,Cy,2\nv,Di,1",
                "id,ranking\n1,Di > Bo = Cy > Ada"
            })
    void shouldKeepATieInEveryFormatOnlyIfAsked(String file) {
        Converted.of(file).gives("Di");
        Converted.of(file, "--on-tie", "keep").gives("Di>Bo=Cy>Ada").says("1 with ties");
        Converted.of(file, "--omitted", "unseen").gives("Di>Bo=Cy>Ada");
        Converted.of(file, "--omitted", "unseen", "--on-tie", "skip").gives("Di>Ada");
    }

    @Test
    void shouldNotKeepAnOvervoteThatNamesNobodyNorSplitATie() {
        Converted.of(HEADER + "Ada,overvote,Bo\nCy,Ada|Bo,Di\n", "--on-tie", "keep")
                .gives("Ada", "Cy>Ada=Bo>Di")
                .says("1 with ties, 1 cut at a tie");
        Converted.of("A > B = C > D", "--on-tie", "keep", "--keep-top", "2").gives("A");
        Converted.of("A > A = B > C", "--on-tie", "keep").gives("A>B>C");
    }

    @Test
    void shouldRenameAndWarnAmongThousandsOfNames() {
        String names = IntStream.range(0, 5_000)
                .mapToObj(i -> "n" + i + " > n" + i / 2 + "x\n")
                .collect(Collectors.joining());

        Converted converted = Converted.of(
                names + names + "N4999 > n4000 > n4001 > n17\n", "--alias", "n4000=Ada", "--exclude", "n4001");

        assertThat(converted.says("'n4999' and 'N4999' differ only in case").ballots())
                .hasSize(10_001)
                .containsOnlyOnce("N4999>Ada>n17")
                .filteredOn(ballot -> ballot.endsWith(">n2000x") || ballot.equals("n2000x"))
                .containsExactly("Ada>n2000x", "n2000x", "Ada>n2000x", "n2000x");
    }
}
