package io.rankstream.estimator.internal.counts;

import java.util.Arrays;

/**
 * Moves ballots from the lists to the tables where that saves space. Tables for ballots of up to d of the m most
 * frequent items have at most d·m² cells, so the m and d are taken that save most. A very long ballot, or one with a
 * rare item, stays a list.
 */
final class Folding {
    private Folding() {}

    /** The ballots that stay lists. */
    static BallotLists fold(BallotLists lists, StageTables tables, int items) {
        if (isTooFewToSave(lists)) {
            return lists;
        }
        int[] breadths = breadths(lists, items);
        int widest = Math.min(items, (int) Math.sqrt(lists.volume()));
        int deepest = 0;
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            if (breadths[ballot] <= widest) {
                deepest = Math.max(deepest, lists.length(ballot));
            }
        }
        // volume[m][d]: the ids in ballots of breadth m and length d, and then of at most m and d.
        int[][] volume = new int[widest + 1][deepest + 1];
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            if (breadths[ballot] <= widest) {
                volume[breadths[ballot]][lists.length(ballot)] += lists.length(ballot);
            }
        }
        long bestSaving = 0;
        int breadth = 0;
        int depth = 0;
        for (int m = 1; m <= widest; m++) {
            for (int d = 1; d <= deepest; d++) {
                volume[m][d] += volume[m - 1][d] + volume[m][d - 1] - volume[m - 1][d - 1];
                long saving = volume[m][d] - (long) d * m * m;
                if (saving > bestSaving) {
                    bestSaving = saving;
                    breadth = m;
                    depth = d;
                }
            }
        }
        if (bestSaving == 0) {
            return lists;
        }
        BallotLists kept = new BallotLists();
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            if (breadths[ballot] <= breadth && lists.length(ballot) <= depth) {
                tables.add(lists.pool(), lists.start(ballot), lists.length(ballot), lists.weight(ballot));
            } else {
                kept.add(lists.pool(), lists.start(ballot), lists.length(ballot), lists.weight(ballot));
            }
        }
        return kept;
    }

    /** Each item's rank, from 1, by the number of lists that have it. */
    static int[] ranksByFrequency(BallotLists lists, int items) {
        int[] pool = lists.pool();
        long[] frequencyThenId = new long[items];
        Arrays.setAll(frequencyThenId, item -> item);
        for (int i = 0; i < lists.volume(); i++) {
            frequencyThenId[Entries.item(pool[i])] += 1L << Integer.SIZE;
        }
        Arrays.sort(frequencyThenId);
        int[] rank = new int[items];
        for (int i = 0; i < items; i++) {
            rank[(int) frequencyThenId[i]] = items - i;
        }
        return rank;
    }

    /** A table that takes a ballot of d items has at least d³ cells. */
    private static boolean isTooFewToSave(BallotLists lists) {
        long shortest = lists.volume();
        for (int ballot = 0; ballot < lists.size(); ballot++) {
            shortest = Math.min(shortest, lists.length(ballot));
        }
        return lists.volume() <= shortest * shortest * shortest;
    }

    /** For each ballot, the least m such that it lists only the m most frequent items. */
    private static int[] breadths(BallotLists lists, int items) {
        int[] pool = lists.pool();
        int[] rank = ranksByFrequency(lists, items);
        int[] breadths = new int[lists.size()];
        for (int ballot = 0; ballot < breadths.length; ballot++) {
            for (int i = lists.start(ballot); i < lists.start(ballot + 1); i++) {
                breadths[ballot] = Math.max(breadths[ballot], rank[Entries.item(pool[i])]);
            }
        }
        return breadths;
    }
}
