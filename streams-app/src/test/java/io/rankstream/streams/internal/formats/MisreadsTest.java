package io.rankstream.streams.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that could pass for something else. In each, ¶ ends a line. */
class MisreadsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            A,B,C,great fun¶B,A,C,¶C,B,A,too long¶A,C,B,         | column 4 is unlike
            A,B,C,North¶B,A,C,North¶C,B,A,South                  | column 4 is unlike
            A,B,C¶Kim,B,A¶Lou,A,C¶Mo,C,B                         | column 1 is unlike
            rank1,rnak2,rank3¶A,B,C                              | no header names rank 2
            Favourite,Second favourite,Third favourite¶A,B,C     | no header names rank 1
            rank1  rank2¶A  B                                    | --separator
            Voter 1,Voter 2¶A,B¶B,A                              | --transpose
            item1,rank1,item2,rank2¶A,2,B,1¶B,2,A,1              | hold the ranks of 'item1'
            n,rank1¶1,A¶2,B¶3,A¶4,A                              | --count-column none
            A,B,C,D¶3,2,1,3¶1,2,3,2¶3,3,2,1¶2,1,3,3              | look like ratings
            A,B,C¶3,2,1¶2,3,3¶3,3,2¶2,2,3                        | look like ratings
            A,B,C¶1,0,1¶0,1,0¶1,1,0¶1,0,0                        | are ticks
            A,B¶1 - Poor,2¶2,1 - Poor                            | '1 - Poor' suggests
            Rank (2 = best) [A],Rank (2 = best) [B]¶1,2          | 1 is not best
            From least to most liked [A],From least to most liked [B]¶1,2 | 1 is not best
            Give 2 points to your favourite¶A,B¶1,2¶2,1          | 1 is not best
            A,B,C¶1,2,3¶2,1,99¶3,1,2                             | --skip-words 99
            ,A,B,C¶A,0,2,1¶B,1,0,3¶C,2,0,0                       | table of wins
            judge,item,rank¶a,X,1¶a,Y,T2¶a,Z,T2¶b,Y,1¶b,X,T2¶b,Z,T2 | cannot tell
            voter,office,item,rank¶v,M,A,1¶v,M,B,2¶v,P,C,1¶v,P,D,2 | start again for each 'office'
            user,rank,film,clicks¶u,1,7,0¶u,2,8,1¶v,1,8,1¶v,2,7,0 | --item-column
            id,ranking¶1,"{'A': 2, 'B': 1}"                      | not a plain list
            id,ranking¶1,"[['A','C'],['B']]"                     | not a plain list
            id,Toppings,Order of preference¶1,X;Y;,A;B;¶2,Y;X;,B;C;A; | more than one ranking
            A > B,5¶B > A,3                                      | ends in a number
            A > B (5)¶B > A (3)                                  | ends in a number
            Mayor:¶A > B¶Park:¶C > D                             | 'Park:' is a heading
            A ≥ B > C                                            | only > and =
            """)
    void shouldStopAndSayWhy(String file, String cause) {
        read(file).isRefused(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            A,B,C¶B,A,came too late to hear them all¶C,B,A       | 'came too late to hear them all'
            A > B > C¶B > A > C (sorry)                          | 'C (sorry)'
            Kim - A > B¶Lou - B > A                              | 'Kim - A', 'Lou - B'
            A > B > C¶C > A/B                                    | 'A/B'
            id,ranking¶1,A > B¶2,"B, A"¶3,B > A                  | 'B, A'
            rank1,rank2¶A,None¶Spoilt,                           | 'None', 'Spoilt'
            rank1,rank2,rank3¶3,1,2¶2,0,0                        | counted as an item: '0'
            rank1,rank2,,¶A,B,C,D                                | column 3 has no header
            Item 1,Item 2¶Agree,Agree¶Not,Not¶Agree,Not          | most ballots repeat
            Mayor¶rank1,rank2¶A,B¶Park¶rank1,rank2¶C,D           | line 4, 'Park'
            A,B,C¶1,2,3¶2,1,3¶1,3,2¶4,6,8                       | if it holds totals
            Age,Weight,rank1¶30,70,A                             | --count-column none
            3: A B C¶2: B A C                                    | have no >
            1: A > B¶2: B > A¶3: A > B¶4: A > B                  | taken for counts
            {"items":["A","B"],"ranks":[2,1]}                    | 'ranks' is ignored
            {"items":["A"],"poll_id":"p"}                        | 'poll_id' is ignored
            ["A > B","B > A"]                                    | its own array
            """)
    void shouldWarn(String file, String warning) {
        assertThat(read(file).says("warning", warning).ballots()).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '`', textBlock = """
            Top choice,2nd choice¶A,B                            # A>B
            rank1,rank2¶A,B¶Rank 1,Rank_2¶B,No preference        # A>B B
            `rank1,rank2¶A,B¶# late¶B,A`                         # A>B B>A
            rank1 | rank2¶------+------¶A | B¶(1 row)            # A>B
            rank1,rank2¶="007",="012"                            # 007>012
            ,rank1,rank2¶0,12,7.0¶1,7,                           # 12>7 7
            Zoe\u0308,Bo¶Bo,Zoë                                  # Zoë>Bo Bo>Zoë
            rank1,rank2¶1.0,2.0                                  # 1.0>2.0
            rank1,rank2,count¶A,B,3¶Total votes,,3               # 3:A>B
            Name,A,B¶Kim,1,2¶Lou,1,2¶Sum,2,4¶Average,1,2         # A>B A>B
            rank1,count¶A,2¶Total,1¶B,1                          # 2:A Total B
            Q1_0_1_RANK,Q1_0_2_RANK,Q1_0_3_RANK¶2,3,1            # Q1_0_3>Q1_0_1>Q1_0_2
            Question 2: Best film [A],Question 2: Best film [B]¶2,1 # B>A
            From 1 (best) to 2 (worst) [A],From 1 (best) to 2 (worst) [B]¶2,1 # B>A
            userId,movieId,rating¶1,3,2¶1,1,4¶2,3,5¶2,1,3        # 1>3 3>1
            user,listing_id,position,clicked¶u,7,2,0¶u,8,1,1     # 8>7
            id,ranking¶1,"2. A, 1. B"                            # B>A
            id,ranking¶1,"('A', 'B')"¶2,"{B,A}"                  # A>B B>A
            id,ranking¶1,"['Zo\\u00eb', 'O\\'Neil']"             # Zoë>O'Neil
            id,ranking¶1,(500)Days;Heat(1995)                    # (500)Days>Heat(1995)
            "A > B"¶"B" > "A"¶A > B,,                            # A>B B>A A>B
            A > B ~ C¶B > {A, C}¶C > (A = B)¶A > B // late       # A B C A>B
            5 voters: A > B¶B > A (3 votes)                      # 5:A>B 3:B>A
            5 A > B > C¶3 B > C                                  # 5:A>B>C 3:B>C
            Kim: A > B¶Lou: A > C¶Mo: A > B                      # A>B A>C A>B
            Alien > Alien:3¶Up > Alien:3 > Alien                 # Alien>Alien:3 Up>Alien:3>Alien
            Up > Heat(1995)¶Jaws > Heat(1995)                    # Up>Heat(1995) Jaws>Heat(1995)
            """)
    void shouldReadWithNoWarning(String file, String ballots) {
        assertThat(read(file).gives(ballots.split(" ")).run().err()).doesNotContain("warning");
    }

    @Test
    void shouldReadAScaleEitherWayOnceTold() {
        String scale = "A,B,C¶1 (worst),2,3 (best)";
        read(scale, "--scores").gives("C>B>A");
        read(scale, "--layout", "grid").gives("A>B>C");
    }

    @Test
    void shouldWarnOfAUsualSkipWordThatTheUsersOwnReplace() {
        read("rank1,rank2¶x,undervote", "--skip-words", "x").says("warning", "'undervote'");
    }

    @Test
    void shouldNotTakeACountThatClashesWithRanksForAnItem() {
        read("Count,A,B,C¶2,1,,3¶2,3,,1¶1,1,2,3").gives("2:A>C", "2:C>A", "A>B>C");
    }

    private static Converted read(String file, String... flags) {
        return Converted.of(file.replace('¶', '\n'), flags);
    }
}
