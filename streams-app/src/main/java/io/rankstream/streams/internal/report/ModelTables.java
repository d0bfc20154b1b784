package io.rankstream.streams.internal.report;

import static io.rankstream.streams.internal.report.SnapshotTable.format;

import io.rankstream.schemas.ItemScore;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.VoterBloc;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The parts of a {@link SnapshotTable} that only some models have. Each is empty for a snapshot that lacks it. */
final class ModelTables {
    private static final int MOST_STAGES = 5;
    private static final int MOST_SKIPS = 8;
    /** Blocs stand side by side in about this many columns. */
    private static final int BLOC_COLUMNS = 100;

    private ModelTables() {}

    /** Each connected group has its own table, since nothing says how one group compares with another. */
    static List<String> scores(ModelSnapshot snapshot, int rows) {
        List<ItemScore> scores = Objects.requireNonNullElse(snapshot.getScores(), List.of());
        Map<Integer, List<Integer>> groups = IntStream.range(0, scores.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        place -> scores.get(place).getGroup(), TreeMap::new, Collectors.toList()));
        List<String> lines = new ArrayList<>();
        groups.entrySet().stream().limit(rows).forEach(group -> {
            if (groups.size() > 1) {
                lines.addAll(lines.isEmpty() ? List.of() : List.of(""));
                lines.add("Group " + group.getKey() + " · "
                        + Text.count(group.getValue().size(), "item"));
            }
            lines.addAll(group(snapshot, scores, group.getValue(), rows));
        });
        if (groups.size() > rows) {
            lines.addAll(List.of("", "and " + Text.count(groups.size() - rows, "more group")));
        }
        return lines;
    }

    static List<String> blocs(ModelSnapshot snapshot, int rows) {
        List<VoterBloc> blocs = Objects.requireNonNullElse(snapshot.getBlocs(), List.of());
        if (blocs.size() < 2) {
            return blocs.isEmpty() ? List.of() : List.of("", "The voters do not divide into blocs.");
        }
        int room = Math.max(16, Math.min(SnapshotTable.NAME_COLUMNS, BLOC_COLUMNS / blocs.size() - 2));
        int places = Math.min(rows, blocs.get(0).getCentre().size());
        List<String> lines = new ArrayList<>(List.of("      ", "Rank  "));
        IntStream.rangeClosed(1, places).forEach(rank -> lines.add(format("%4d  ", rank)));
        for (int number = 0; number < blocs.size(); number++) {
            VoterBloc bloc = blocs.get(number);
            List<String> column = new ArrayList<>(List.of(
                    format("Bloc %d, %.1f%%", number + 1, 100 * bloc.getWeight()),
                    format("θ = %.3f", bloc.getTheta())));
            bloc.getCentre().stream().limit(places).forEach(item -> column.add(Text.shorten(item, room)));
            int width = column.stream().mapToInt(Text::width).max().orElseThrow() + 2;
            for (int row = 0; row < column.size(); row++) {
                lines.set(row, lines.get(row) + Text.padRight(column.get(row), width));
            }
        }
        lines.add(0, "");
        return lines.stream().map(String::stripTrailing).toList();
    }

    static List<String> stageLaws(ModelSnapshot snapshot) {
        List<List<Double>> laws = Objects.requireNonNullElse(snapshot.getStageLaws(), List.of());
        List<String> lines = new ArrayList<>();
        if (!laws.isEmpty()) {
            lines.add("Laws       The chance that a stage skips 0, 1, 2, … of the best items left");
        }
        for (int stage = 0; stage < Math.min(MOST_STAGES, laws.size()); stage++) {
            List<Double> law = laws.get(stage);
            lines.add(format("  stage %d  ", stage + 1)
                    + law.stream()
                            .limit(MOST_SKIPS)
                            .map(chance -> format("%.3f", chance))
                            .collect(Collectors.joining(", "))
                    + (law.size() > MOST_SKIPS ? ", …" : ""));
        }
        if (laws.size() > MOST_STAGES) {
            lines.add("  and " + Text.count(laws.size() - MOST_STAGES, "more stage"));
        }
        return lines;
    }

    private static List<String> group(ModelSnapshot snapshot, List<ItemScore> scores, List<Integer> places, int rows) {
        List<String> names = places.stream()
                .limit(rows)
                .map(place -> Text.shorten(scores.get(place).getItem(), SnapshotTable.NAME_COLUMNS))
                .toList();
        int width = Math.max(4, names.stream().mapToInt(Text::width).max().orElseThrow());
        List<String> lines = new ArrayList<>();
        lines.add("Rank  " + Text.padRight("Item", width) + "  95% range   Score  Error  Comparisons");
        for (int row = 0; row < names.size(); row++) {
            int place = places.get(row);
            ItemScore score = scores.get(place);
            lines.add(format(
                    "%4d  %s  %-9s  %6.2f  %5s  %,11d%s",
                    place + 1,
                    Text.padRight(names.get(row), width),
                    SnapshotTable.range(snapshot.getRanks().get(place)),
                    score.getScore(),
                    score.getStdError() == null ? "?" : format("±%.2f", score.getStdError()),
                    score.getComparisons(),
                    score.getProvisional() ? "  provisional" : ""));
        }
        if (places.size() > rows) {
            lines.add("      and " + Text.number(places.size() - rows) + " more");
        }
        return lines;
    }
}
