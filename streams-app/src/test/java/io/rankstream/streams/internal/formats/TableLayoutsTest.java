package io.rankstream.streams.internal.formats;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Most tables here hold the same three ballots, as different tools would write them. */
class TableLayoutsTest {
    private static final String[] BALLOTS = {"Pie>Soup>Salad", "Soup>Salad>Pie", "Pie>Salad>Soup"};
    private static final String ORDERS = "Pie,Soup,Salad\nSoup,Salad,Pie\nPie,Salad,Soup\n";
    private static final String RANKS = "2,3,1\n1,2,3\n3,2,1\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "# exported today\n",
                "RANK_1,RANK_2,RANK_3\n",
                "1,2,3\n",
                "First,Second,Third\n",
                "firstChoice,secondChoice,thirdChoice\n",
                "Dish 1,Dish 2,Dish 3\n",
                "1. Wahl,2. Wahl,3. Wahl\n",
                "Rank your top 3 [1st choice],Rank your top 3 [2nd choice],Rank your top 3 [3rd choice]\n",
                "What is your first choice? (required),Second choice (optional),And a third choice?\n",
                "For Mayor Choice 1 (45),For Mayor Choice 2 (50),For Mayor Choice 3 (55)\n",
                "First choice vote\nExported,2026-03-01\n\nChoice 1,Choice 2,Choice 3\n"
            })
    void shouldReadAColumnPerRank(String header) {
        Converted.of(header + ORDERS).gives(BALLOTS).says("a column per rank");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Soup,Salad,Pie\n" + RANKS,
                "rank_Soup,rank_Salad,rank_Pie\n" + RANKS,
                "Rank your top 3 [Soup],Rank your top 3 [Salad],Rank your top 3 [Pie]\n" + RANKS,
                "Lunch vote,,\nDishes,,\nSoup,Salad,Pie\n" + RANKS,
                "Soup,Salad,Pie\n2.0,3.0,1.0\nFirst,2nd choice,Rank 3\n3 (worst),#2,1 - best\n",
                ",Soup,Salad,Pie,Age,Shoe size\n1,2,3,1,31,40\n2,1,2,3,45,38\n3,3,2,1,28,44\n",
                "Taster,Soup,Salad,Pie\n1,2,3,1\n2,1,2,3\n3,3,2,1\n",
                "Who,Soup,Salad,Pie\nKim,2,3,1\nLou,1,2,3\nMo,3,2,1\nTotal,6,7,5\n",
                "Name,Soup,Salad,Pie,Rating\nKim,2,3,1,9\nLou,1,2,3,8\nMo,3,2,1,10\n",
                "Hunger,L [Soup],L [Salad],L [Pie],M [Tea],M [Milk]\n1,2,3,1,4,4\n1,1,2,3,5,5\n2,3,2,1,1,2\n",
                "| Soup | Salad | Pie |\n|---|---|---|\n| 2 | 3 | 1 |\n| 1 | 2 | 3 |\n| 3 | 2 | 1 |\n",
                // Qualtrics
                "StartDate,Status,Progress,Finished,Q1_1,Q1_2,Q1_3\n"
                        + "Start Date,Response Type,Progress,Finished,Rank - best first - Soup,Rank - best first - Salad,"
                        + "Rank - best first - Pie\n"
                        + "\"{\"\"ImportId\"\":\"\"startDate\"\"}\",,,,,,\"{\"\"ImportId\"\":\"\"QID1_3\"\"}\"\n"
                        + "2026-03-01 10:00:00,0,100,1,2,3,1\n2026-03-01 10:00:00,0,100,1,1,2,3\n"
                        + "2026-03-01 10:00:00,0,100,1,3,2,1\n",
                // SurveyMonkey
                "Respondent ID,Collector ID,Start Date,Rank the dishes,,,How hungry?\n,,,Soup,Salad,Pie,Response\n"
                        + "114,9,03/21/2026 09:05:10 AM,2,3,1,1\n115,9,03/21/2026 09:05:10 AM,1,2,3,2\n"
                        + "116,9,03/21/2026 09:05:10 AM,3,2,1,2\n"
            })
    void shouldReadAColumnPerItem(String table) {
        Converted.of(table).gives(BALLOTS).says("a column per item");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                // Microsoft Forms, with a question of checkboxes beside the ranking
                "ID,Allergies,Put these in order\n1,Nuts;Milk;,Pie;Soup;Salad;\n2,Milk;,Soup;Salad;Pie;\n"
                        + "3,Nuts;Egg;,Pie;Salad;Soup;\n",
                "Ranking\nPie;Soup;Salad;\nSoup;Salad;Pie;\nPie;Salad;Soup;\n",
                "voter,answer\nv1,Pie > Soup > Salad\nv2,Soup>Salad>Pie\nv3,Pie > Salad > Soup\n",
                "voter,ranking\nv1,\"Pie, Soup, Salad\"\nv2,\"['Soup', 'Salad', 'Pie']\"\nv3,\"Pie,Salad,Soup\"\n"
            })
    void shouldReadARankingInOneCell(String table) {
        Converted.of(table).gives(BALLOTS).says("a ranking in each cell");
    }

    @Test
    void shouldTellAnItemFromMetadataOfTheSameName() {
        Converted.of("Price,Weight,Battery\n2,1,3\n1,2,3\n").gives("Weight>Price>Battery", "Price>Weight>Battery");
        Converted.of("Price,Battery,Weight\n2,1,1\n1,2,2\n").gives("Battery>Price", "2:Price>Battery");
        Converted.of("Name,Price,Place,Food\nKim,2,1,3\nLou,1,3,2\n").gives("Place>Price>Food", "Price>Food>Place");
        Converted.of("Fig,Plum,Date\n1,2,3\n2,1,3\n").gives("Fig>Plum>Date", "Plum>Fig>Date");
        Converted.of("Saga - IV,Saga - V,Up\n2,3,1\n1,3,2\n").gives("Up>Saga - IV>Saga - V", "Saga - IV>Up>Saga - V");
    }

    @Test
    void shouldNotTakeABallotForTheHeader() {
        Converted.of("Song 1,Song 2\nSong 2,Song 1\n").gives("Song 1>Song 2", "Song 2>Song 1");
        Converted.of("Ada,Bo\nCy,Di\n", "--layout", "order").isRefused("--header-line");
        Converted.of("Ada,Bo\nCy,Di\n", "--layout", "order", "--header-line", "0")
                .gives("Ada>Bo", "Cy>Di");
        Converted.of("Gold,Silver\nCy,Di\n", "--layout", "order", "--header-line", "1")
                .gives("Cy>Di");
    }

    @Test
    void shouldFindAnItemThatOnlyLateRowsRank() {
        Converted.of(
                        "Soup,Pie,Write-in\n" + ",,\n1,2,\n".repeat(6_000) + "2,,1\n",
                        "--exclude",
                        "Soup",
                        "--exclude",
                        "Pie")
                .gives("Write-in");
    }

    @Test
    void shouldAskWhereNumbersCouldMeanTwoThings() {
        Converted.of(RANKS).isRefused("--layout order", "--layout grid");
        Converted.of("2 3 1\n1 2 3\n3 2 1\n", "--layout", "grid").gives("3>1>2", "1>2>3", "3>2>1");
        Converted.of("V1,V2,V3\n" + RANKS).isRefused("--layout order", "--layout grid");
        Converted.of("V1,V2,V3\n" + RANKS, "--layout", "order").gives("2>3>1", "1>2>3", "3>2>1");
        Converted.of("id,preferences\na,\"2,3,1\"\nb,\"1,,2\"\n").isRefused("--layout order");
        Converted.of("3,Ada,Bo\n2,Bo,Ada\n").isRefused("--count-column");
        Converted.of("3,Ada,Bo\n2,Bo,Ada\n", "--count-column", "1").gives("3:Ada>Bo", "2:Bo>Ada");
        Converted.of("Soup,Salad,Pie,Hunger\n2,3,1,1\n1,2,3,2\n3,2,1,2\n").isRefused("'Hunger'", "--rank-columns");
    }

    @Test
    void shouldNotTakeScoresForRanks() {
        String scores = "Soup,Salad,Pie\n70,10,95\n9.5,8,1\n20,55,60\n";
        Converted.of(scores).isRefused("--scores");
        Converted.of(scores, "--scores").gives(BALLOTS);
        Converted.of("Soup,Salad,Pie\n4,1,5\n5,3,2\n1,2,4\n").isRefused("--scores");
        Converted.of("Rate [Soup],Rate [Salad],Rate [Pie]\n" + RANKS).isRefused("--scores");
        Converted.of("A,B,C,D\n2,4,0,0\n0,4,1,0\n").says("warning", "skip ranks", "--scores");
        Converted.of("Soup,Salad,Pie\n3,3,1\n2,3,2\n1,3,3\n").says("warning", "--scores");
    }

    @Test
    void shouldTellWhatZeroMeansOrAsk() {
        Converted.of("Soup,Salad,Pie\n0,0,1\n1,2,3\n2,0,1\n").gives("Pie", "Soup>Salad>Pie", "Pie>Soup");
        String fromZero = "Soup,Salad,Pie\n1,2,0\n0,1,2\n2,1,0\n";
        Converted.of(fromZero).isRefused("--first-rank");
        Converted.of(fromZero, "--first-rank", "0").gives(BALLOTS);
        Converted.of(fromZero, "--first-rank", "1").gives("Soup>Salad", "Salad>Pie", "Salad>Soup");
    }

    @Test
    void shouldNotTakeJudgesForItems() {
        String sheet = "Dish,Kim,Lou,Mo\nSoup,2,1,3\nSalad,3,2,2\nPie,1,3,1\n";
        Converted.of(sheet).isRefused("--transpose");
        Converted.of(sheet, "--transpose").gives(BALLOTS);
        String byRank = "Rank,Kim,Lou,Mo\n1,Pie,Soup,Pie\n2,Soup,Salad,Salad\n3,Salad,Pie,Soup\n";
        Converted.of(byRank).isRefused("--transpose");
        Converted.of(byRank, "--transpose").gives(BALLOTS);
    }

    @Test
    void shouldNeverMergeTwoQuestions() {
        String grids = "Lunch [Soup],Lunch [Pie],Drink [Tea],Drink [Milk]\n1,2,2,1\n";
        Converted.of(grids).isRefused("more than one ranking", "--question");
        Converted.of(grids, "--question", "drink").gives("Milk>Tea");
        String orders = "Mayor 1st choice,Mayor 2nd choice,Park 1st choice,Park 2nd choice\nAda,Bo,Cy,Di\n";
        Converted.of(orders).isRefused("--question");
        Converted.of(orders, "--question", "Park").gives("Cy>Di");
        Converted.of("1st choice,2nd choice,Why is it your 1st choice?\nAda,Bo,Kind\n")
                .gives("Ada>Bo");
    }

    @Test
    void shouldNotLoseAnItemToAnUnknownWordForUnranked() {
        String grid = "Soup,Salad,Pie\n1,2,x\n2,3,1\n2,1,x\n";
        Converted.of(grid).isRefused("line 2", "'x' under 'Pie'", "--skip-words");
        Converted.of(grid, "--skip-words", "x").gives("Soup>Salad", "Pie>Soup>Salad", "Salad>Soup");
    }

    @Test
    void shouldWarnOfWhatMayBeACountARankOrAFooter() {
        Converted.of("rank1,rank2,People\nA,B,5\nB,A,7\n").says("warning", "--count-column");
        Converted.of("rank1,rank2,Then\nA,B,C\nB,C,A\n").says("warning", "'Then' lists items too");
        Converted.of("rank1,rank2\nA,B\nB,A\nSaved on 1 March 2026\n").says("warning", "the last line");
        Converted.of("A > B\nTotal: 1 ballot\n").says("warning", "the last line");
    }

    @Test
    void shouldReadScannersOvals() {
        Converted.of("""
                BallotID,Choice_1_1:Mayor:1:Winners 1:Ada:NON,Choice_1_1:Mayor:2:Winners 1:Ada:NON,\
                Choice_2_1:Mayor:1:Winners 1:Bo:NON,Choice_2_1:Mayor:2:Winners 1:Bo:NON
                1,0,1,1,0
                2,1,0,1,0
                """).gives("Bo>Ada").says("1 blank, 1 cut at a tie");
        Converted.of("""
                General election,5.10,,,,,
                ,,Mayor,Mayor,Mayor,Mayor,Measure A
                ,,Ada(1),Bo(1),Ada(2),Bo(2),Yes
                CvrNumber,TabulatorNum,RED,,RED,,
                1,3,0,1,1,0,1
                2,3,1,0,0,0,0
                """).gives("Bo>Ada", "Ada");
    }

    @Test
    void shouldReadASearchLogInAnyOrder() {
        Converted.of("""
                impression_id\tuser_id\tsession_id\tquery\tposition\ttitle\turl\tclicked
                1\tu\ts1\t"red" shoes\t1\tB\tb\t0
                2\tu\ts2\t"red" shoes\t0\tB\tb\t1
                3\tu\ts1\thats\t0\tC\tc\t0
                4\tu\ts1\t"red" shoes\t0\tA\ta\t0
                """).gives("\"red\" shoes/a>b", "\"red\" shoes/b", "hats/c");
    }

    @Test
    void shouldFindWhichRowsMakeABallotFromTheRows() {
        Converted.of("country,position,track\nse,1,A\nse,2,B\nno,2,A\nno,1,B\n").gives("A>B", "B>A");
        Converted.of("judge,wine,score\nj,A,8.5\nj,B,9\nk,B,1\nk,A,2\n").gives("B>A", "A>B");
        Converted.of("user,date,item,rank\nu,2026-03-01,A,1\nu,2026-03-01,B,2\nu,2026-03-02,B,1\nu,2026-03-02,A,2\n")
                .gives("A>B", "B>A");
        Converted.of("voter,item,rank\nZoë,A,1\nZoe\u0308,B,2\n").gives("A>B");
        Converted.of(
                        "date,region,position,track,streams\n2026-03-01,se,1,A,9\n2026-03-01,se,2,B,8\n2026-03-02,se,1,B,7\n"
                                + "2026-03-02,se,2,A,6\n2026-03-01,no,1,B,5\n2026-03-01,no,2,A,4\n")
                .gives("A>B", "B>A", "B>A");
        Converted.of("item,rank\nA,1\nB,2\nB,1\nA,2\n").isRefused("--ballot-columns");
    }

    @Test
    void shouldNotDropASessionThatTheFirstRowsShowOnlyOnce() {
        StringBuilder log = new StringBuilder("user,session,item,rank\n");
        for (int i = 0; i < 10_000; i++) {
            int rank = i < 5_000 == (i % 5_000 < 2_000) ? 1 : 2;
            log.append("u," + i % 5_000 + (rank == 1 ? ",A,1\n" : ",B,2\n"));
        }
        Converted.of(log.toString()).gives(Collections.nCopies(5_000, "A>B").toArray(String[]::new));
    }

    @Test
    void shouldUseTheColumnsThatFlagsName() {
        Converted.of(
                        "where,best,next,howmany\nx,Ada,Bo,3\n",
                        "--rank-columns",
                        "BEST,next",
                        "--poll-column",
                        "where",
                        "--count-column",
                        "4")
                .gives("x/3:Ada>Bo");
        Converted.of("a,b,c\nv,Bo,2\nv,Ada,1\n", "--ballot-columns", "a", "--item-column", "b", "--rank-columns", "c")
                .gives("Ada>Bo");
        Converted.of(
                        "v\tBo\t2\nv\tAda\t1\n",
                        "--ballot-columns",
                        "1",
                        "--item-column",
                        "2",
                        "--rank-columns",
                        "3",
                        "--header-line",
                        "0")
                .gives("Ada>Bo");
        Converted.of("Soup,Salad,Pie\n2,3,1\n", "--rank-columns", "1-2").gives("Soup>Salad");
        Converted.of("topic,rank1,weight\nx,Ada,0.7\n", "--poll-column", "none", "--count-column", "none")
                .gives("Ada");
        Converted.of("rank1,rank2\nAda,Bo\n", "--count-column", "votes").isRefused("'votes'", "'rank1', 'rank2'");
    }

    @Test
    void shouldRefuseARowThatDoesNotFit() {
        Converted.of("rank1,rank2\nAda,Bo\nLee, Ada,Bo\n").isRefused("line 3", "3 cells", "quotes");
        Converted.of("rank1,rank2\nAda,Bo\n\"Ada,Bo\nBo,Ada\n").isRefused("line 3", "quote");
        Converted.of("rank1,rank2\n\"Ada\nLee\",Bo\n#REF!,Bo\n").isRefused("line 4", "#REF!");
        Converted.of("Soup,Pie\n1,2\n2,1\nabout 1,2\n").isRefused("line 4", "'about 1' under 'Soup'");
        Converted.of("Soup,,Pie\n1,2,3\n2,1,3\n").isRefused("column 2", "no header");
        Converted.of("voter,item,rank,count\nv,A,1,2\nv,B,2,3\n").isRefused("line 2", "line 3");
        Converted.of("rank1,rank2\n").isRefused("no ballots");
        Converted.of("voter,item,rank\nv,,1\nv,,2\n").isRefused("cannot tell");
    }

    @Test
    void shouldReadACountOnlyWhereItIsSure() {
        Converted.of("rank1,count\nA,\"1,200\"\nB,1 200\nC,12.0\nD,1.2E3\nE,1.200.000\nF,0\n")
                .gives("1200:A", "1200:B", "12:C", "1200:D", "1200000:E");
        Converted.of("rank1;count\nA;1,200\n").isRefused("line 2", "thousands");
        Converted.of("rank1,count\nA,1.000\n").isRefused("line 2", "thousands");
        Converted.of("rank1,count\nA,-2\n").isRefused("line 2", "'-2'");
        Converted.of("rank1,count\nA,1000000000001\n").isRefused("line 2", "limit");
    }
}
