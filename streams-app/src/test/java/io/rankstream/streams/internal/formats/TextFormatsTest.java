package io.rankstream.streams.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormatsTest {
    @Nested
    class PrefLib {
        private static final String NAMES = "# ALTERNATIVE NAME 1: Lee, Ada: Jr\n# ALTERNATIVE NAME 2: Bo\n";

        @Test
        void shouldReadNamesTiesAndBlankBallots() {
            Converted.of(NAMES + "# ALTERNATIVE NAME 3: Cy\n3: 1, 2,3\n2: 2,{1,3}\n4: {1,2},3\n1: {3},1\n0: 1\n")
                    .gives("3:Lee, Ada: Jr>Bo>Cy", "2:Bo", "Cy>Lee, Ada: Jr")
                    .says("PrefLib: 6 ballots; 4 blank, 6 cut at a tie, 0 with repeats");
        }

        @Test
        void shouldReadTheLegacyLayoutNumberedFromZero() {
            Converted.of("2\n0,Ada \n1,Lee, Bo \n5,5,2\n3,1,0\n2,0\n")
                    .gives("3:Lee, Bo>Ada", "2:Ada")
                    .says("legacy");
        }

        @Test
        void shouldWarnOfAFileCutShort() {
            Converted.of("# NUMBER VOTERS: 9\n" + NAMES + "3: 2\n").says("header says 9 ballots, but the file holds 3");
        }

        @Test
        void shouldKeepTwoItemsOfOneNameApart() {
            Converted.of("# ALTERNATIVE NAME 1: Bo\n# ALTERNATIVE NAME 2: Bo\n1: 2,1\n")
                    .gives("Bo (2)>Bo")
                    .says("warning");
        }

        @Test
        void shouldGiveEachOfTwoJoinedFilesItsOwnNames() {
            Converted.of(NAMES + "1: 2\n# ALTERNATIVE NAME 1: Bo\n# ALTERNATIVE NAME 2: Cy\n1: 2,1\n")
                    .gives("Bo", "Cy>Bo");
        }

        @Test
        void shouldRefuseWhatIsNoOrder() {
            Converted.of(NAMES + "1: 1,3\n").isRefused("line 3", "no item 3");
            Converted.of(NAMES + "1: {1,2\n").isRefused("line 3", "not closed");
            Converted.of("# DATA TYPE: cat\n" + NAMES + "1: {1},{2}\n").isRefused("line 1", "'cat'");
        }
    }

    @Nested
    class Blt {
        @Test
        void shouldReadTheAdditionsOfOpenStvAndDroop() {
            Converted.of("""
                    # a comment
                    4 1 # candidates and seats
                    [nick a b c d]
                    [withdrawn d]
                    (id 7) 2 1 - 2 0
                    3 c 1=2 0
                    1 4=2 a 0 /* the tie is with one who withdrew */
                    5 0
                    0
                    # names
                    "Ada" # first
                    "Bo "Ace" Dee"
                    "Cy"
                    "Di"
                    "Title"
                    """)
                    .gives("2:Ada>Bo \"Ace\" Dee", "3:Cy", "Bo \"Ace\" Dee>Ada")
                    .says("5 blank", "withdrawn, and left out: 'Di'");
        }

        @ParameterizedTest
        @ValueSource(
                strings = {
                    "2 1\n3 2 1 0\n0\nAda (Red)\nBo (Blue)\nWard",
                    "2 1\n3 2 1\n0\n\"Ada (Red)\"\n\"Bo (Blue)\"\n",
                    "2 1\n3 2 1 0\n0\n\"Ada (Red)\" \"Bo (Blue)\" \"Ward\"",
                    "2 1\n3 2 1 0\n0\n\"Ada\" \"Red\"\n\"Bo\" \"Blue\"\n\"Ward\"",
                    "2 1\n3 2 1 0\n0\n\"\"\"Ada\"\" \"\"Red\"\" \"\n\"\"\"Bo\"\" \"\"Blue\"\"\"\nWard",
                    "2 1\n3 2 1 0\n0\n# ALTERNATIVE NAME 1: Ada (Red)\n# ALTERNATIVE NAME 2: Bo (Blue)\nWard",
                    "2,1,\n3,2,1,\n\"Candidate 1\",\"Ada\",\"Red\",\n\"Candidate 2\",\"Bo\",\"Blue\",\n\"Ward\",",
                    "2 1\n3 0 2 1 0\n0\n\"Ada (Red)\"\n\"Bo (Blue)\"\n\"A 0 within a ballot is a skipped rank\""
                })
        void shouldReadEachWayOfWritingOneElection(String file) {
            Converted.of(file).gives("3:Bo (Blue)>Ada (Red)");
        }

        @Test
        void shouldRefuseADamagedFile() {
            Converted.of("2 1\n3 2 1 0\n").isRefused("ends before");
            Converted.of("3 1\n3 2 1 0\n0\nAda\nBo").isRefused("2 names, not 3");
            Converted.of("2 1\n3 2 0\n1 3 0\n0\nAda\nBo\nWard").isRefused("line 3", "'3' is not a candidate");
            Converted.of("2 1\n3 2 0\n1 1\n0\nAda\nBo\nWard").isRefused("line 3", "does not end with 0");
            Converted.of("2 1\n3 2 0\n1 1 0 2 2 0\n0\nAda\nBo\nWard").isRefused("line 3", "a line");
            Converted.of("2 1\n3 2 0\n0\n1 1 0\n0\nAda\nBo\nWard").isRefused("line 3", "more ballots follow");
            Converted.of("2 1\n0.5 2 0\n0\nAda\nBo\nWard").isRefused("line 2", "'0.5' is not a whole number");
        }
    }

    @Nested
    class Abif {
        @Test
        void shouldReadTokensRatingsAndBlankBallots() {
            Converted.of("""
                    {version: "0.1"}
                    {ballotcount: 16}
                    =A:[Ada > all, #1]
                    [Bo Dee]: B
                    5:A>B>[Cy = Z] # a comment
                    4: A/1, B/5, "Di"/3
                    3 * B/5 > A/2 = Di/2
                    2:
                    2: Di>A: {"precinct": 5}
                    """)
                    .gives(
                            "5:Ada > all, #1>Bo Dee>Cy = Z",
                            "4:Bo Dee>Di>Ada > all, #1",
                            "3:Bo Dee",
                            "2:Di>Ada > all, #1")
                    .says("ABIF: 14 ballots; 2 blank, 3 cut at a tie");
        }

        @Test
        void shouldRefuseWhatGivesNoSureOrder() {
            Converted.of("=A:[Ada]\n1:A,B\n").isRefused("line 2", "rating");
            Converted.of("=A:[Ada]\n1:A>B\n=B:[Bo]\n").isRefused("line 3", "declared after");
            Converted.of("=A:[Ada]\n1:A>[Bo\n").isRefused("line 2", "closing ]");
        }
    }

    @Nested
    class Typed {
        @ParameterizedTest
        @ValueSource(
                strings = {
                    "3: Bo > Ada",
                    "3 x Bo>Ada",
                    "3* Bo -> Ada",
                    "3 Bo >> Ada",
                    "Bo ≻ Ada * 3",
                    "Bo > Ada (x3)",
                    "- 3: Bo > Ada # late"
                })
        void shouldReadACountHoweverItIsTyped(String line) {
            Converted.of("Ada > Bo\n" + line).gives("Ada>Bo", "3:Bo>Ada");
        }

        @Test
        void shouldKeepNumbersAndSignsThatBelongToAName() {
            Converted.of("2001: A Space Odyssey > Up\nUp > 2001: A Space Odyssey\n50 Cent > Up\n")
                    .gives("2001: A Space Odyssey>Up", "Up>2001: A Space Odyssey", "50 Cent>Up");
            Converted.of("http://a/?q=1 > http://b/?q=2\nLee, Ada > AC/DC")
                    .gives("http://a/?q=1>http://b/?q=2", "Lee, Ada>AC/DC");
        }

        @Test
        void shouldPassOverTitlesVotersAndNumbering() {
            Converted.of("Lunch vote\n\nAda > Bo\n").gives("Ada>Bo").says("title 'Lunch vote'");
            Converted.of("Kim: Ada > Bo\nLou: Bo > Ada\nMo: Bo\n").gives("Ada>Bo", "Bo>Ada", "Bo");
            Converted.of("1. Ada > Bo\n2. Bo > Ada\n").gives("Ada>Bo", "Bo>Ada");
        }

        @Test
        void shouldNotGuessAtADoubtfulLine() {
            Converted.of("Lunch\nAda > Bo\n").gives("Lunch", "Ada>Bo").says("warning", "title");
            Converted.of("Ada > Bo\nBo > Ada\nAda, Bo\n").isRefused("line 3");
            Converted.of("Ada > Bo\nAda < Bo\n").isRefused("line 2");
            Converted.of("7,Ada > Bo\n8,Bo > Ada\n").isRefused("line 1", "7,Ada");
        }
    }

    @Nested
    class Json {
        @ParameterizedTest
        @ValueSource(
                strings = {
                    "{\"items\":[\"Ada\",\"Bo\"]}\n\n{\"items\":[\"Bo\"],\"other\":[\"x\"]}",
                    "[{\"items\":[\"Ada\",\"Bo\"]},{\"items\":[]},{\"items\":[\"Bo\"]}]",
                    "// votes\n[\n {\"items\":[\"Ada\",\"Bo\"]},\n {\"items\":[\"Bo\"]}\n]",
                    "{\n \"items\": [\"Ada\",\n \"Bo\"]\n}\n{\n \"items\": [\"Bo\"]\n}",
                    "[[\"Ada\",\"Bo\"],[\"Bo\"]]",
                    "[\"Ada\",\"Bo\"]\n[\"Bo\"]"
                })
        void shouldReadEachShape(String file) {
            Converted.of(file).gives("Ada>Bo", "Bo");
        }

        @Test
        void shouldKeepEveryFieldAndCountRepeats() {
            Converted read = Converted.of(
                    "{\"poll\":\"p\",\"items\":[\"A\",\"A\",7],\"weight\":2,\"timestamp\":1772366400000}",
                    "--poll",
                    "q");
            assertThat(read.gives("p/2:A>7").says("2 with repeats").times()).containsExactly("2026-03-01T12:00:00Z");
        }

        @Test
        void shouldWarnOfACountThatWouldBeLost() {
            Converted.of("{\"items\":[\"A\"],\"count\":5}").gives("A").says("warning", "'count' is ignored");
        }

        @Test
        void shouldSkipABadEventOnlyIfAsked() {
            String array = "[\n{\"items\":[\"A\",[1,{}]],\"weight\":2},\n7,\n{\"items\":[\"B\"]}]";
            Converted.of(array).isRefused("line 2", "must be a string");
            Converted.of(array, "--skip-bad-rows").gives("B").says("skipped 2 bad rows");
            Converted.of("{\"items\":[\"A\"\n{\"items\":[\"B\"]}", "--skip-bad-rows")
                    .gives("B");
            Converted.of("[{\"items\":[\"A\"]},\n{\"items\"", "--skip-bad-rows").isRefused("line 2", "bad JSON");
            Converted.of("[[2,3,1]]").isRefused("ranks or items");
        }
    }

    @Nested
    class Trec {
        @Test
        void shouldOrderByScoreThenByIdDescendingWhateverTheRanksSay() {
            Converted.of("""
                    7 Q0 a 0 1.5 one
                    8\tQ0\tz\t1\t-2e-3\tone
                    7 Q0 c 1 10 one
                    7 Q0 a 1 3 two
                    7 Q0 b 2 1.50 one
                    """).gives("7/c>b>a", "8/z", "7/a");
        }

        @Test
        void shouldRefuseJudgementsAndBrokenLines() {
            Converted.of("303 0 FT921-7107 1\n303 0 FT924-286 0\n").isRefused("relevance judgements");
            Converted.of("7 Q0 a 0 1.5 one\n7 Q0 b 1 1.2\n").isRefused("line 2", "6 fields");
            Converted.of("7 Q0 a 0 1.5 one\n7 Q0 b 1 NaN one\n").isRefused("line 2", "'NaN'");
        }

        @Test
        void shouldOfferToCutARunThatIsPastTheLimit() {
            StringBuilder run = new StringBuilder();
            for (int i = 0; i <= 2_000; i++) {
                run.append("7 Q0 d" + i + " 0 " + i + " one\n");
            }
            Converted.of(run.toString()).isRefused("limit of 2,000", "--keep-top");
            Converted.of(run.toString(), "--keep-top", "2").gives("7/d2000>d1999");
        }
    }
}
