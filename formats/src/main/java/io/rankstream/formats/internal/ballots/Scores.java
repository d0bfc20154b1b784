package io.rankstream.formats.internal.ballots;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** One ballot's items with their scores, where higher is better and equal scores tie. */
public final class Scores {
    private final List<Scored> scored = new ArrayList<>();

    public void add(String item, double score) {
        scored.add(new Scored(item, score));
    }

    public void mark(Marks marks) {
        scored.sort(Comparator.comparingDouble(Scored::score).reversed());
        int rank = 0;
        for (int i = 0; i < scored.size(); i++) {
            rank += i > 0 && scored.get(i).score() == scored.get(i - 1).score() ? 0 : 1;
            marks.add(rank, scored.get(i).item());
        }
    }

    private record Scored(String item, double score) {}
}
