package io.rankstream.streams.internal.report;

import io.rankstream.schemas.FirstChoiceCount;
import io.rankstream.schemas.ItemRank;
import io.rankstream.schemas.ModelSnapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A snapshot for a person to read at a glance: who leads, the order, then the model. */
public final class SnapshotTable {
    /** How many items are shown unless the user asks otherwise. */
    public static final int DEFAULT_ROWS = 20;

    static final int NAME_COLUMNS = 40;
    private static final int BAR_COLUMNS = 12;
    private static final int MOST_THETAS = 8;

    private SnapshotTable() {}

    /** The lines of the table, with at most {@code rows} items. */
    public static List<String> lines(ModelSnapshot snapshot, int rows) {
        List<String> lines = new ArrayList<>();
        lines.add(heading(snapshot));
        if (snapshot.getCentre().isEmpty()) {
            lines.add("It closed with no ballots.");
            return lines;
        }
        lines.add(verdict(snapshot));
        lines.add("");
        lines.addAll(snapshot.getScores() == null ? ranking(snapshot, rows) : ModelTables.scores(snapshot, rows));
        lines.addAll(ModelTables.blocs(snapshot, rows));
        lines.add("");
        lines.add("Model      " + snapshot.getModel()
                + (snapshot.getScores() == null
                        ? ", t = " + snapshot.getT() + ", " + proof(snapshot)
                        : ", with errors for independent ballots"));
        if (!snapshot.getTheta().isEmpty()) {
            lines.add("θ          " + thetas(snapshot.getTheta()));
        }
        lines.addAll(ModelTables.stageLaws(snapshot));
        if (snapshot.getTies() > 0) {
            lines.add("Ties       "
                    + Text.count(snapshot.getTies(), snapshot.getScores() == null ? "tied group" : "tied pair"));
        }
        if (snapshot.getSampled()) {
            lines.add("Sample     Blocs and stage laws come from a sample of the ballots");
        }
        if (snapshot.getAgreement() != null) {
            lines.add(format("Agreement  %.2f (0 is noise, 1 is unanimous)", Math.max(0, snapshot.getAgreement())));
        }
        if (snapshot.getDrift() != null) {
            lines.add("Drift      " + Text.safe(snapshot.getDrift().getMessage()));
            double size = snapshot.getDrift().getSize();
            lines.add("           Since " + Text.safe(snapshot.getDrift().getSince())
                    + (size > 0 ? format(", of size %.2f", size) : ""));
        }
        snapshot.getWarnings().forEach(warning -> lines.add("Warning    " + Text.safe(warning.getMessage())));
        return lines;
    }

    /** The poll, its size and its leader, on one line. */
    public static String summary(ModelSnapshot snapshot) {
        String leader =
                snapshot.getCentre().isEmpty() ? null : snapshot.getCentre().get(0);
        return summary(snapshot.getPoll(), snapshot.getBallots(), leader, snapshot.getSettled(), snapshot.getFinal$());
    }

    public static String summary(String poll, long ballots, @Nullable String leader, boolean settled, boolean isFinal) {
        return Text.padRight(Text.shorten(poll, 28), 30)
                + Text.padLeft(Text.count(ballots, "ballot"), 18)
                + (leader == null ? "" : "  " + Text.shorten(leader, 20))
                + (settled ? " (settled)" : "")
                + (isFinal ? " (final)" : "");
    }

    private static String heading(ModelSnapshot snapshot) {
        String window = "";
        if (snapshot.getWindowEnd() != null) {
            window = " · " + (snapshot.getWindowStart() == null ? "up" : snapshot.getWindowStart()) + " to "
                    + snapshot.getWindowEnd();
        }
        String title = snapshot.getTitle() == null ? "" : Text.safe(snapshot.getTitle()) + " · ";
        return title + Text.safe(snapshot.getPoll()) + (snapshot.getFinal$() ? " · final" : "") + " · "
                + Text.count(snapshot.getBallots(), "ballot") + " · " + Text.count(snapshot.getItems(), "item")
                + window;
    }

    private static String verdict(ModelSnapshot snapshot) {
        return Text.shorten(snapshot.getCentre().get(0), NAME_COLUMNS)
                + (snapshot.getSettled() ? " leads, and the lead is settled." : " leads, but the lead is not settled.");
    }

    private static List<String> ranking(ModelSnapshot snapshot, int rows) {
        List<String> names = snapshot.getCentre().stream()
                .limit(rows)
                .map(name -> Text.shorten(name, NAME_COLUMNS))
                .toList();
        int nameWidth = Math.max(4, names.stream().mapToInt(Text::width).max().orElse(0));
        Map<String, Long> firsts = snapshot.getFirstChoices().stream()
                .collect(Collectors.toMap(FirstChoiceCount::getItem, FirstChoiceCount::getBallots));
        long most = firsts.values().stream().max(Long::compare).orElse(1L);

        List<String> lines = new ArrayList<>();
        lines.add("Rank  " + Text.padRight("Item", nameWidth) + "  95% range  First choices");
        for (int i = 0; i < names.size(); i++) {
            Long first = firsts.get(snapshot.getCentre().get(i));
            String share = first == null
                    ? ""
                    : format("%5.1f%% ", 100.0 * first / snapshot.getBallots())
                            + "█".repeat((int) Math.round((double) BAR_COLUMNS * first / most));
            String range =
                    i < snapshot.getRanks().size() ? range(snapshot.getRanks().get(i)) : "";
            lines.add((format("%4d  ", i + 1) + Text.padRight(names.get(i), nameWidth) + "  " + Text.padRight(range, 9)
                            + "  " + share)
                    .stripTrailing());
        }
        if (snapshot.getItems() > names.size()) {
            lines.add("      and " + Text.number(snapshot.getItems() - names.size()) + " more");
        }
        return lines;
    }

    static String range(ItemRank rank) {
        return rank.getLow() == rank.getHigh() ? Integer.toString(rank.getLow()) : rank.getLow() + "–" + rank.getHigh();
    }

    private static String proof(ModelSnapshot snapshot) {
        if (snapshot.getOptimal()) {
            return "centre proven the most likely";
        }
        return snapshot.getGap() == null
                ? "centre not proven the most likely"
                : format("centre within %,.2f of the best log-likelihood", snapshot.getGap());
    }

    private static String thetas(List<@Nullable Double> thetas) {
        String shown = thetas.stream()
                .limit(MOST_THETAS)
                .map(theta -> theta == null ? "∞" : format("%.6f", theta))
                .collect(Collectors.joining(", "));
        return thetas.size() > MOST_THETAS ? shown + " and " + (thetas.size() - MOST_THETAS) + " more" : shown;
    }

    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
