package io.rankstream.benchmarks.studies;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.StatisticalSummary;

/** A Markdown table, and the ways in which the studies print numbers. */
final class Table {
    private final StringBuilder text = new StringBuilder();

    Table(Object... headings) {
        row(headings);
        row(cells(headings).map(heading -> "---").toArray());
    }

    /** Adds a row. A list stands for a cell for each of its elements. */
    Table row(Object... cells) {
        text.append(cells(cells).collect(Collectors.joining(" | ", "| ", " |\n")));
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }

    static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value).replace('-', '−');
    }

    /** The mean and its standard error. */
    static String meanAndError(StatisticalSummary values) {
        return fixed(values.getMean(), 3) + " ± " + fixed(Math.sqrt(values.getVariance() / (double) values.getN()), 3);
    }

    static String percent(double share, int decimals) {
        return fixed(100 * share, decimals) + "%";
    }

    static String whole(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    private static Stream<String> cells(Object... cells) {
        return Stream.of(cells)
                .<Object>flatMap(cell -> cell instanceof List<?> list ? list.stream() : Stream.of(cell))
                .map(String::valueOf);
    }
}
