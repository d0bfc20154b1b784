package io.rankstream.formats.internal.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.BadLine;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Text with a separator, which is told from its first lines. */
final class CsvSheet implements Sheet {
    /** In a tie the earlier wins, since names hold the later more often. */
    private static final List<Character> SEPARATORS = List.of('\t', ';', ',', '|');

    private static final char NO_SEPARATOR = '\uFFFE';
    private static final char NO_QUOTE = '\uFFFF';
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([^\"])\"?");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern LINE = Pattern.compile("line (\\d+)");
    private static final int SAMPLE_LINES = 200;

    private final Source source;
    private final char separator;
    private final boolean hinted;
    private final boolean spaced;
    private final char quote;

    CsvSheet(Source source, @Nullable Character given) throws IOException {
        this.source = source;
        List<String> head = source.headLines();
        Matcher hint = EXCEL_HINT.matcher(head.isEmpty() ? "" : head.get(0));
        hinted = hint.matches();
        List<String> lines = head.stream()
                .filter(line -> !line.isBlank())
                .limit(SAMPLE_LINES)
                .toList();
        separator = given != null ? given : hinted ? hint.group(1).charAt(0) : separator(lines);
        spaced = separator != ' '
                && head.stream().anyMatch(line -> line.contains(separator + " \"") || line.contains("\" " + separator));
        quote = separator == '\t' && head.stream().anyMatch(CsvSheet::hasBareQuotes) ? NO_QUOTE : '"';
    }

    @Override
    public String description() {
        return switch (separator) {
            case ',', NO_SEPARATOR -> "CSV";
            case '\t' -> "TSV";
            default -> "CSV separated by '" + separator + "'";
        };
    }

    @Override
    public boolean hasDecimalCommas() {
        return separator == ';';
    }

    @Override
    public void scan(Predicate<Row> more) throws IOException {
        long line = 0;

        try (Reader text = source.text();
                CsvReader<CsvRecord> records = CsvReader.builder()
                        .fieldSeparator(separator)
                        .quoteCharacter(quote)
                        .trimWhitespacesAroundQuotes(spaced)
                        .allowUnclosedQuote(false)
                        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .ofCsvRecord(text)) {
            for (CsvRecord record : records) {
                line = record.getStartingLineNumber();
                Row row = row(record);
                boolean comment = row.cells().size() == 1 && row.cell(0).startsWith("# ");
                if (!row.isPadding() && !comment && !(hinted && line == 1) && !more.test(row)) {
                    return;
                }
            }
        } catch (CsvParseException e) {
            if (e.getCause() instanceof BadLine || e.getCause() instanceof BadFile) {
                throw (RuntimeException) e.getCause();
            }
            Matcher at = LINE.matcher(String.valueOf(e.getMessage()));
            throw new BadLine(
                    at.find() ? Long.parseLong(at.group(1)) : line + 1,
                    "a quote is not closed, or text follows a closing quote; within quotes, write a quote as \"\"");
        }
    }

    private Row row(CsvRecord record) {
        String[] cells = new String[record.getFieldCount()];
        int size = 0;
        for (int i = 0; i < cells.length; i++) {
            cells[size] = withoutTextFormula(Lines.trim(record.getField(i)));
            size += separator == ' ' && cells[size].isEmpty() ? 0 : 1;
        }
        return new Row(record.getStartingLineNumber(), Arrays.asList(Arrays.copyOf(cells, size)), size);
    }

    /** Exports write {@code ="007"} to keep a spreadsheet from taking text for a number. */
    private static String withoutTextFormula(String cell) {
        return cell.startsWith("=\"") && cell.indexOf('"', 2) == cell.length() - 1
                ? cell.substring(2, cell.length() - 1)
                : cell;
    }

    /** The one that splits the most lines, and then the most lines alike. */
    private static char separator(List<String> lines) {
        String bare = QUOTED.matcher(String.join("\n", lines)).replaceAll("x");
        List<String> rows = bare.lines().toList();
        char best = NO_SEPARATOR;
        long bestScore = 0;
        for (char candidate : SEPARATORS) {
            Map<Long, Integer> linesByWidth = new HashMap<>();
            rows.forEach(row ->
                    linesByWidth.merge(row.chars().filter(c -> c == candidate).count(), 1, Integer::sum));
            int split = rows.size() - linesByWidth.getOrDefault(0L, 0);
            linesByWidth.remove(0L);
            long score = split == 0 ? 0 : (long) split * SAMPLE_LINES + Collections.max(linesByWidth.values());
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        if (best == NO_SEPARATOR) {
            return rows.stream().allMatch(row -> row.matches("[\\d ]++")) || isSpacedRun(rows) ? ' ' : NO_SEPARATOR;
        }
        // Under a header of one column, a separator belongs to the cells.
        boolean oneColumn = rows.get(0).indexOf(best) < 0 && ListLayout.isHeader(Column.key(lines.get(0)));
        return oneColumn ? NO_SEPARATOR : best;
    }

    /** A query, a document, and a rank or a score or both. */
    private static boolean isSpacedRun(List<String> rows) {
        return rows.size() > 2 && rows.stream().allMatch(row -> row.matches(" *+\\S++ ++\\S++( ++-?[\\d.]++){1,2} *+"));
    }

    /** Logs write TSV with no quoting, so a query such as {@code "red wine" shop} is as it stands. */
    private static boolean hasBareQuotes(String line) {
        return line.indexOf('"') >= 0
                && Arrays.stream(line.split("\t", -1))
                        .map(String::strip)
                        .anyMatch(cell -> cell.startsWith("\"")
                                && cell.length() > 2
                                && cell.substring(1, cell.length() - 1)
                                        .replace("\"\"", "")
                                        .contains("\"")
                                && cell.chars().filter(c -> c == '"').count() % 2 == 0);
    }
}
