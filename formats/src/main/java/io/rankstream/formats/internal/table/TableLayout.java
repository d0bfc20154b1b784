package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Marks;
import java.util.List;

/** One way to read a table: where it keeps its rankings. */
sealed interface TableLayout permits TableLayout.RowPerBallot, LongLayout, PairLayout {
    String description();

    /** The columns that it reads. */
    List<Column> columns();

    /** The flags that choose it over any other. */
    default List<String> flags() {
        return List.of("--rank-columns", Column.flagValue(columns()));
    }

    /** A fresh check. {@code unread} are the columns that neither the layout nor a role accounts for. */
    default Audit audit(List<Column> unread) {
        return Audit.NONE;
    }

    /** A layout in which each row is a ballot. */
    sealed interface RowPerBallot extends TableLayout permits OrderLayout, GridLayout, ListLayout, OvalLayout {
        void mark(Row row, Marks marks);
    }
}
