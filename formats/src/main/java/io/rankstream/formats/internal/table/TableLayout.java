package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Marks;
import java.util.List;

/** Where a table keeps its rankings. */
sealed interface TableLayout permits TableLayout.RowPerBallot, LongLayout {
    String description();

    /** The columns that it reads. */
    List<Column> columns();

    /** A layout in which each row is a ballot. */
    sealed interface RowPerBallot extends TableLayout permits OrderLayout, GridLayout, ListLayout, OvalLayout {
        void mark(Row row, Marks marks);
    }
}
