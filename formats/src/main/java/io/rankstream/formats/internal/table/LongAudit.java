package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks a row per choice: the rows came together as ballots, and one name is one item. */
final class LongAudit implements Audit {
    private static final Pattern MAKER = Pattern.compile(
            "(artist|performer|author|director|band|singer|composer|creator|developer|brand|maker|interpret|artiste?a?)s?(names?)?|by");
    private static final int MOST_REMEMBERED = 100_000;

    private final Table table;
    private final List<Column> ballot;
    private final Column item;
    private final boolean scores;

    /** Other columns that are headed as items are. */
    private final List<Column> names;

    /** Columns that describe the item, such as its artist, and so differ only between namesakes. */
    private final List<Column> traits;

    private final Map<String, String> traitsByName = new HashMap<>();
    private @Nullable String namesakes;

    LongAudit(Table table, List<Column> ballot, List<Column> item, List<Column> unread, boolean scores) {
        this.table = table;
        this.ballot = ballot;
        this.item = item.get(0);
        this.scores = scores;
        this.names = Column.filter(unread, column -> column.is(Role.ITEM) && !column.isEmpty());
        boolean unique = item.size() > 1 || this.item.key().matches(".*(id|url|uri|link|sku|docno)");
        this.traits = Column.filter(
                unread, column -> !unique && (MAKER.matcher(column.key()).matches() || partsNamesakes(column)));
    }

    @Override
    public void see(Row row, Marks marks) {
        String name = item.of(row);
        if (traits.isEmpty()
                || namesakes != null
                || table.words().isSkip(name)
                || traits.get(0).of(row).isEmpty()) {
            return;
        }
        String trait = Column.key(traits.get(0).of(row));
        String earlier =
                traitsByName.size() < MOST_REMEMBERED ? traitsByName.putIfAbsent(name, trait) : traitsByName.get(name);
        namesakes = earlier == null || earlier.equals(trait)
                ? null
                : Report.quote(name) + " has another "
                        + Report.quote(traits.get(0).title()) + " on line " + row.line();
    }

    @Override
    public void finish(BallotSink sink) {
        if (namesakes != null) {
            String both = Column.flagValue(List.of(item, traits.get(0)));
            if (sink.hasRepeats()) {
                throw new Doubt(namesakes + ", so two items may have one name").offer("--item-column", both);
            }
            sink.report().warn(namesakes + "; if those are two items, give --item-column " + both);
        }
        if (sink.mostlyRepeating() && !table.isGiven(Role.ITEM) && !names.isEmpty()) {
            Doubt doubt = new Doubt(
                    "most ballots list one " + Report.quote(item.title()) + " twice, so that may not be the item");
            Column.with(names, item).forEach(column -> doubt.offer("--item-column", Column.flagValue(List.of(column))));
            throw doubt;
        }
        if (sink.mostlySkipping()) {
            sink.report()
                    .warn("most ballots skip ranks; if their rows were not brought together, see --ballot-columns");
        }
        if (sink.mostlyTied() && !(scores && table.options().scores())) {
            sink.report()
                    .warn(
                            "most ballots have ties; if the numbers are scores add --scores, and if a column is misread see --ballot-columns");
        }
    }

    /** Whether a name that one ballot lists twice differs here, in a column that otherwise goes with the name. */
    private boolean partsNamesakes(Column column) {
        if (column.isEmpty()
                || column.holdsDates()
                || column.isBookkeeping()
                || column.isDistinct()
                || (column.holdsNumbers() && !column.key().matches(".*(year|id)"))) {
            return false;
        }
        List<Column> poll = Column.filter(table.columns(), other -> other.is(Role.POLL) || ballot.contains(other));
        int parted = table.groups(Column.with(poll, item, column)).size()
                - table.groups(Column.with(poll, item)).size();
        int kinds = table.groups(List.of(item, column)).size();
        return parted > 0
                && kinds < table.body().size()
                && 2 * kinds <= 3 * item.values().size();
    }
}
