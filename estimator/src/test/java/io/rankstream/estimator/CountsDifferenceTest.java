package io.rankstream.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.estimator.internal.counts.NumberedBallots;
import io.rankstream.estimator.internal.evidence.EvidenceDifference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CountsDifferenceTest {
    /** Few items and many ballots make tables, and the rest stay lists, so a ballot's form differs between the sides. */
    @Test
    void shouldLeaveExactlyTheCountsOfTheOtherBallots() {
        Random random = new Random(11);
        for (int trial = 0; trial < 120; trial++) {
            Counts whole = new Counts();
            Counts rest = new Counts();
            List<byte[]> runs = new ArrayList<>();
            List<byte[]> part = new ArrayList<>();
            for (int pane = 0; pane < 4; pane++) {
                Counts counts = pane(random);
                whole.combine(counts);
                runs.add(counts.toBytes());
                if (pane > 0 && random.nextBoolean()) {
                    part.add(counts.toBytes());
                } else {
                    rest.combine(counts);
                }
            }
            if (random.nextBoolean()) {
                // Ballot by ballot, the part's tables may be lists in the whole.
                runs = List.of(whole.toBytes());
            }

            assertSame(Counts.fromBytes(EvidenceDifference.of(runs, part)), rest);
        }
    }

    @Test
    void shouldTakeTablesOutOfLists() {
        Counts lists = new Counts().accept(new Ballot(List.of("A", "B"), 9)).accept(Ballot.of("B", "C", "A"));
        NumberedBallots tables = new NumberedBallots(List.of("B", "A"), 2, 8);
        tables.add(new int[] {1, 0}, 2, 4);

        assertSame(
                Counts.fromBytes(EvidenceDifference.of(List.of(lists.toBytes()), List.of(tables.toBytes()))),
                new Counts().accept(new Ballot(List.of("A", "B"), 5)).accept(Ballot.of("B", "C", "A")));
    }

    @Test
    void shouldRefuseBallotsThatAreNotThere() {
        byte[] whole = new Counts().accept(Ballot.of("A", "B")).toBytes();
        byte[] other = new Counts().accept(Ballot.of("B", "A")).toBytes();

        assertThatThrownBy(() -> EvidenceDifference.of(List.of(whole), List.of(other)))
                .hasMessageContaining("not all among");
    }

    private static Counts pane(Random random) {
        List<String> items = new ArrayList<>();
        for (int item = List.of(3, 6, 7, 90).get(random.nextInt(4)); item > 0; item--) {
            items.add("i" + item);
        }
        Counts counts = new Counts();
        for (int left = List.of(1, 20, 900).get(random.nextInt(3)); left > 0; left--) {
            Collections.shuffle(items, random);
            counts.accept(new Ballot(
                    items.subList(0, 1 + random.nextInt(Math.min(7, items.size()))), 1 + random.nextInt(3)));
        }
        return counts;
    }

    private static void assertSame(Counts found, Counts wanted) {
        List<String> items = wanted.items();
        assertThat(found.items()).isEqualTo(items);
        assertThat(found).hasToString(wanted.toString());
        assertThat(found.placements()).isEqualTo(wanted.placements());
        assertThat(found.headToHead(items)).isDeepEqualTo(wanted.headToHead(items));
        assertThat(found.against(items)).usingRecursiveComparison().isEqualTo(wanted.against(items));
        assertThat(items).allMatch(item -> found.firstChoices(item) == wanted.firstChoices(item));
    }
}
