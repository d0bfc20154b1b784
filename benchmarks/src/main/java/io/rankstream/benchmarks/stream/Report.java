package io.rankstream.benchmarks.stream;

import java.io.PrintWriter;
import java.util.Locale;

/** Prints a table in Markdown, with a row for each measure. */
record Report(PrintWriter out) {
    static Report begin(PrintWriter out) {
        Report report = new Report(out);
        report.row("Measure", "Result", "From");
        report.row("---", "---", "---");
        return report;
    }

    void row(String measure, String result, String from, Object... figures) {
        out.println("| " + measure + " | " + result + " | " + format(from, figures) + " |");
    }

    static String times(double ratio) {
        return format(ratio < 20 ? "%.2f×" : "%.0f×", ratio);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among our dependencies.
    static String format(String pattern, Object... figures) {
        return String.format(Locale.ROOT, pattern, figures);
    }
}
