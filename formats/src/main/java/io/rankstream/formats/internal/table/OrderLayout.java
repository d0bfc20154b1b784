package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column per rank, with items in the cells. */
final class OrderLayout implements TableLayout.RowPerBallot {
    private static final Pattern NUMBERED = Pattern.compile("(\\p{L}*+)(\\d{1,4})");

    private static final Pattern SET = Pattern.compile("(frozenset\\()?\\{'.*'}\\)?");

    private final List<Column> columns;
    private final MarkWords words;
    private final @Nullable Pattern tieSeparator;
    /** Columns of ids that pandas wrote as 7.0, as it does where a cell is empty, beside others that have 7. */
    private final Set<Column> floats = new HashSet<>();

    /** With no header, a row past the sample may be longer than any in it. */
    private final boolean openEnded;

    /** {@code columns} are best first. */
    OrderLayout(Table table, List<Column> columns) {
        this.columns = columns;
        this.words = table.words();
        if (columns.get(0).share(value -> SET.matcher(value).matches()) > 0.5) {
            throw new BadFile("the cells under " + Column.list(columns) + " hold Python sets; save plain names");
        }
        String tie = table.options().tieSeparator() != null ? table.options().tieSeparator() : tieSeparator(columns);
        this.tieSeparator = tie == null ? null : Pattern.compile(tie, Pattern.LITERAL);
        if (columns.stream()
                .anyMatch(column ->
                        column.share(value -> Numbers.digits(value, 0, value.length()) != Numbers.NONE) == 1)) {
            columns.stream()
                    .filter(column ->
                            column.share(value -> value.endsWith(".0") && Numbers.whole(value) != Numbers.NONE) == 1)
                    .forEach(floats::add);
        }
        this.openEnded = !table.hasHeader()
                && !table.isGiven(Role.RANK)
                && columns.get(columns.size() - 1).index() == table.columns().size() - 1;
    }

    /** By headers that name ranks, such as "1st choice"; null unless there are {@code fewest}. */
    static @Nullable OrderLayout byRankHeaders(Table table, int fewest) {
        List<Ranked> ranked = new ArrayList<>();
        for (Column column : table.free()) {
            Question.Part part = Question.split(column);
            RankText.Header header = RankText.inHeader(part.bracketed() ? part.label() : column.name());
            if (header != null && namesItems(column, header, table)) {
                ranked.add(
                        new Ranked(column, header.rank(), (part.bracketed() ? part.question() : "") + header.rest()));
            }
        }
        List<Ranked> chosen = oneQuestion(ranked);
        boolean plain =
                chosen.size() > 1 || (chosen.size() == 1 && chosen.get(0).rank() == 1);
        return chosen.size() >= fewest && plain ? inOrder(table, chosen) : null;
    }

    /** By headers that differ only in a number, such as "Song 1", over columns that list the same things. */
    static @Nullable OrderLayout byNumberedHeaders(Table table) {
        Map<String, List<Ranked>> families = new LinkedHashMap<>();
        for (Column column : table.free()) {
            Matcher numbered = NUMBERED.matcher(column.key());
            // Q1, Q2 are a survey's questions.
            if (numbered.matches() && !numbered.group(1).matches("q|question") && !column.holdsRanks()) {
                families.computeIfAbsent(numbered.group(1), stem -> new ArrayList<>())
                        .add(new Ranked(column, Integer.parseInt(numbered.group(2)), numbered.group(1)));
            }
        }
        families.values().removeIf(family -> {
            List<Column> columns = columnsOf(family);
            return family.size() < 2
                    || (Role.ITEM.doubt(family.get(0).question()) < 0
                            && columns.stream().noneMatch(column -> column.sharesValuesWith(columns)));
        });
        List<Ranked> chosen =
                oneQuestion(families.values().stream().flatMap(List::stream).toList());
        return chosen.isEmpty() || families.size() > 1 ? null : inOrder(table, chosen);
    }

    @Override
    public String description() {
        return "a column per rank (" + Column.list(columns) + ")"
                + (tieSeparator == null ? "" : " with ties written A" + tieSeparator + "B");
    }

    @Override
    public List<Column> columns() {
        return columns;
    }

    @Override
    public void mark(Row row, Marks marks) {
        int rank = 0;
        for (Column column : columns) {
            String cell = column.of(row);
            mark(
                    cell.endsWith(".0") && floats.contains(column) ? cell.substring(0, cell.length() - 2) : cell,
                    ++rank,
                    marks);
        }
        for (int i = columns.get(rank - 1).index() + 1;
                openEnded && i < row.cells().size();
                i++) {
            mark(row.cell(i), ++rank, marks);
        }
    }

    private void mark(String cell, int rank, Marks marks) {
        if (tieSeparator == null) {
            words.mark(marks, rank, cell);
        } else {
            tieSeparator.splitAsStream(cell).forEach(name -> words.mark(marks, rank, Lines.trim(name)));
        }
    }

    /** A sign that stands between names which also come alone. Null if there is none. */
    private static @Nullable String tieSeparator(List<Column> columns) {
        Set<String> cells = new HashSet<>();
        columns.forEach(column -> cells.addAll(column.values()));
        for (String sign : List.of("|", "=", ";")) {
            List<String> holding =
                    cells.stream().filter(cell -> cell.contains(sign)).toList();
            long ties = holding.stream()
                    .filter(cell -> Arrays.stream(cell.split(Pattern.quote(sign), -1))
                            .map(Lines::trim)
                            .allMatch(cells::contains))
                    .count();
            if (2 * ties > holding.size()) {
                return sign;
            }
        }
        return null;
    }

    /** Cells such as "2nd" are ranks whatever the header says, and numbers under a number could be either. */
    private static boolean namesItems(Column column, RankText.Header header, Table table) {
        if (table.options().layout() == Layout.ORDER && !header.numberOnly()) {
            return true;
        }
        boolean worded =
                column.share(value -> RankText.inCell(value) != RankText.NONE && Numbers.whole(value) == Numbers.NONE)
                        > 0.5;
        return !worded
                && !(header.numberOnly()
                        && (column.holdsNumbers() || table.body().isEmpty()));
    }

    /** Each rank once. Questions are told apart by their other words only if need be, since wording varies. */
    private static List<Ranked> oneQuestion(List<Ranked> ranked) {
        Map<String, List<Ranked>> questions = new LinkedHashMap<>();
        ranked.forEach(one -> questions
                .computeIfAbsent(one.question(), question -> new ArrayList<>())
                .add(one));
        if (hasEachRankOnce(ranked)) {
            List<Column> all = columnsOf(ranked);
            // "Why is that your 3rd choice?" has answers of its own.
            return ranked.stream()
                    .filter(one -> one.question().isEmpty()
                            || questions.size() == 1
                            || questions.getOrDefault(one.question(), List.of()).size() > 1
                            || one.column().values().size() < 3
                            || one.column().sharesValuesWith(all))
                    .toList();
        }
        if (ranked.stream().map(Ranked::rank).distinct().count() == 1) {
            return List.of();
        }
        List<List<Ranked>> full =
                questions.values().stream().filter(one -> one.size() > 1).toList();
        if (full.size() == 1
                && hasEachRankOnce(full.get(0))
                && ranked.stream().map(Ranked::rank).distinct().count()
                        == full.get(0).size()) {
            return full.get(0);
        }
        throw Question.several(Column.list(
                columnsOf(full.size() > 1 ? full.stream().map(one -> one.get(0)).toList() : ranked)));
    }

    private static boolean hasEachRankOnce(List<Ranked> ranked) {
        return ranked.stream().map(Ranked::rank).distinct().count() == ranked.size();
    }

    private static OrderLayout inOrder(Table table, List<Ranked> ranked) {
        return new OrderLayout(
                table,
                columnsOf(ranked.stream()
                        .sorted(Comparator.comparingInt(Ranked::rank))
                        .toList()));
    }

    private static List<Column> columnsOf(List<Ranked> ranked) {
        return ranked.stream().map(Ranked::column).toList();
    }

    private record Ranked(Column column, int rank, String question) {}
}
