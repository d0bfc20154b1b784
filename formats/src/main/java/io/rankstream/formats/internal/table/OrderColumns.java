package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.table.TableOptions.Layout;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The evidence for a column per rank: headers that name ranks or points or are numbered, or names alone with no header. */
final class OrderColumns {
    private static final Pattern NUMBERED =
            Pattern.compile("(\\p{L}*+)(\\d{1,4})(?:" + RankText.ORDINAL_ENDING + ")?+(\\p{L}*+)");
    private static final String UNIT =
            "(?:points?|pts?|votes|stars?|score|punkte?|punt(?:os?|i|en)?|pontos?|poäng|poeng)";
    private static final Pattern POINTS = Pattern.compile("(?<![\\d\\p{L}])(\\d{1,3})[\\s_.-]*+(?:" + UNIT
            + "|vote)(?!\\p{L})|(?<!\\p{L})" + UNIT + "[\\s_.:-]*+(\\d{1,3})(?!\\d)");

    private OrderColumns() {}

    /** By headers that name ranks, such as "1st choice"; null unless there are {@code fewest}. */
    static @Nullable OrderLayout byRankHeaders(Table table, int fewest) {
        List<Ranked> ranked = new ArrayList<>();
        for (Column column : table.free()) {
            Question.Part part = Question.split(column);
            RankText.Header header = column.rankHeader();
            if (header != null && namesItems(column, header, table)) {
                ranked.add(
                        new Ranked(column, header.rank(), (part.bracketed() ? part.question() : "") + header.rest()));
            }
        }
        List<Ranked> chosen = oneQuestion(ranked);
        // One such header is enough, unless it is a title such as "First choice vote" with nothing beside it.
        boolean plain = chosen.size() > 1
                || (chosen.size() == 1
                        && chosen.get(0).rank() == 1
                        && table.columns().stream()
                                .skip(1)
                                .allMatch(column ->
                                        column.isEmpty() || !column.name().isEmpty()));
        // Empty columns under numbers may be a grid's, whose other columns hold the ranks.
        boolean unproven = chosen.stream().allMatch(one -> one.column().isEmpty())
                && !table.body().isEmpty()
                && chosen.stream()
                        .allMatch(one ->
                                Numbers.whole(Question.split(one.column()).label()) != Numbers.NONE);
        if (chosen.size() < fewest || !plain || unproven) {
            return null;
        }
        if (chosen.size() > 1
                && chosen.stream().allMatch(one -> Numbers.whole(one.column().name()) != Numbers.NONE)) {
            refuseLeaps(chosen, table);
        }
        return inOrder(table, chosen);
    }

    /** By headers such as "12 points", over the items that get those points. */
    static @Nullable OrderLayout byPoints(Table table) {
        List<Ranked> ranked = new ArrayList<>();
        for (Column column : table.free()) {
            String name = column.name().toLowerCase(Locale.ROOT);
            Matcher points = POINTS.matcher(name);
            if (points.find()
                    && !column.holdsNumbers()
                    && RankText.inHeader(POINTS.matcher(name).replaceFirst("")) == null) {
                ranked.add(new Ranked(column, -Integer.parseInt(points.group(points.group(1) == null ? 2 : 1)), ""));
            }
        }
        // "1 vote, 2 vote" may be the first and the second.
        boolean points = ranked.stream().anyMatch(one -> !one.column().key().endsWith("vote"));
        List<Ranked> chosen = points ? oneQuestion(ranked) : List.of();
        return chosen.size() > 1 ? inOrder(table, chosen) : null;
    }

    static boolean namesPoints(Column column) {
        return POINTS.matcher(column.name().toLowerCase(Locale.ROOT)).find();
    }

    /** By headers that differ only in a number, such as "Song 1", over columns that list the same things. */
    static @Nullable OrderLayout byNumberedHeaders(Table table) {
        Map<String, List<Ranked>> families = new LinkedHashMap<>();
        for (Column column : table.free()) {
            Matcher numbered = NUMBERED.matcher(Column.key(RankText.fold(column.name())));
            // Q1, Q2 are a survey's questions.
            if (numbered.matches() && !numbered.group(1).matches("q|question") && !column.holdsRanks()) {
                String stem = numbered.group(1) + numbered.group(3);
                families.computeIfAbsent(stem, key -> new ArrayList<>())
                        .add(new Ranked(column, Integer.parseInt(numbered.group(2)), stem));
            }
        }
        families.values().removeIf(family -> {
            List<Column> columns = columnsOf(family);
            return family.size() < 2
                    || (!Role.ITEM.isNamedBy(family.get(0).question())
                            && columns.stream().noneMatch(column -> column.sharesValuesWith(columns)));
        });
        List<Ranked> chosen =
                oneQuestion(families.values().stream().flatMap(List::stream).toList());
        if (chosen.isEmpty() || families.size() > 1) {
            return null;
        }
        OrderLayout layout = inOrder(table, chosen);
        if (!Layouts.namesItsOwnItems(table, layout)) {
            refuseLeaps(chosen, table);
        }
        return layout;
    }

    /** The columns of items. With no header, a column of voters, times, counts or remarks must not pass for a rank. */
    static List<Column> withNoHeader(Table table, List<Column> all) {
        Column side = all.get(0);
        // What headed the columns now stands at the side, and names the ballots.
        boolean named = table.options().transposed()
                && !table.hasHeader()
                && all.size() > 2
                && side.isDistinct()
                && !side.sharesValuesWith(all);
        List<Column> columns = named ? all.subList(1, all.size()) : all;
        if (table.options().layout() != null || (named && columns.get(0).holdsNames())) {
            return columns;
        }
        if (columns.stream().allMatch(column -> column.isEmpty() || column.holdsRanks())) {
            throw Doubt.ranksOrItems();
        }
        List<Column> odd = Column.filter(
                columns,
                column -> standsApart(column, columns)
                        || (!column.isEmpty()
                                && !column.sharesValuesWith(columns)
                                && (column.index() == 0
                                        || column.holdsNumbers()
                                        || column.values().size()
                                                == table.body().size()
                                        || column.values().stream().anyMatch(DateText::isDate))));
        if (odd.isEmpty()) {
            return columns;
        }
        Doubt doubt = new Doubt("there is no header, and " + odd.get(0).title() + " is unlike the others; add a header,"
                + " or say what the columns hold with --rank-columns and --count-column");
        List<Column> rest = Column.filter(columns, column -> !odd.contains(column));
        if (rest.size() > 1) {
            List<String> ranks = List.of("--rank-columns", Column.flagValue(rest), "--header-line", "0");
            odd.stream()
                    .filter(Column::holdsRanks)
                    .forEach(count -> doubt.offer(
                            Stream.concat(ranks.stream(), Stream.of("--count-column", Column.flagValue(List.of(count))))
                                    .toList()));
            doubt.offer(ranks);
        }
        throw odd.stream().allMatch(Column::holdsNames) ? doubt.offer("--layout", "order") : doubt;
    }

    /** Whether most of its cells are its own, where the other columns list the same few items. */
    private static boolean standsApart(Column column, List<Column> columns) {
        if (columns.size() < 3 || columns.size() > 100 || column.isEmpty() || column.shareAmong(columns) >= 0.5) {
            return false;
        }
        List<Column> others = Column.filter(columns, other -> other != column && !other.isEmpty());
        return others.size() > 1
                && column.values().stream()
                                .filter(value -> others.stream()
                                        .noneMatch(other -> other.values().contains(value)))
                                .count()
                        > 1
                && others.stream()
                                .mapToDouble(other -> other.shareAmong(columns))
                                .average()
                                .orElse(0)
                        > 0.6;
    }

    /** Numbers that leap, as 1, 3, 5 do, may be points. */
    private static void refuseLeaps(List<Ranked> ranked, Table table) {
        IntSummaryStatistics numbers = ranked.stream().mapToInt(Ranked::rank).summaryStatistics();
        if (table.options().layout() == null && numbers.getMax() - numbers.getMin() > ranked.size()) {
            List<Column> columns = new ArrayList<>(inOrder(table, ranked).columns());
            Doubt doubt = new Doubt("the numbers in " + Column.list(columnsOf(ranked)) + " could be places or points")
                    .offer("--rank-columns", Column.flagValue(columns));
            Collections.reverse(columns);
            throw doubt.offer("--rank-columns", Column.flagValue(columns));
        }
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

    /** The columns of one question, with each rank once. Wording varies, so the headers' other words tell questions apart only if a rank comes twice. */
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
        throw Doubt.severalRankings(Column.list(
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
