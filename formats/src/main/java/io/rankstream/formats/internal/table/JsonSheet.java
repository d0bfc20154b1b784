package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.JsonValues;
import io.rankstream.formats.internal.source.JsonValues.Numeral;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * JSON that holds no events, as a table, so that it has the same layouts and checks. An object is a row, with a column
 * for each field. An object whose keys are data, such as a run's queries, is a row for each key.
 */
final class JsonSheet implements Sheet {
    /** The header is on no line of the file. */
    static final long HEADER_LINE = 0;

    private static final int MOST_COLUMNS = 10_000;
    private static final Pattern FIELD = Pattern.compile("candidates|options|names|scores|ranks|ratings|meta(data)?");

    private static final Pattern ORDERING =
            Pattern.compile("(?i)rank|pos|place|order|pref|priority|score|rating|points|relevance|value");

    private final Source source;
    private final Map<String, Integer> columns = new LinkedHashMap<>();
    private final Set<Object> keys = new HashSet<>();
    private final Set<Object> innerKeys = new HashSet<>();
    private final List<String> keyedHeader;
    private boolean keyed = true;
    private boolean lists;
    private boolean fractions;
    private long entries;
    private long listsSeen;

    JsonSheet(Source source, TableOptions options) throws IOException {
        this.source = source;
        JsonValues.scan(source, (line, value) -> {
            if (value instanceof Map<?, ?> fields) {
                fields.forEach(this::survey);
                records(fields)
                        .forEach(record -> flatten(record, (name, cell) -> columns.putIfAbsent(name, columns.size())));
            }
            return columns.size() < MOST_COLUMNS || keyed;
        });
        if (!keyed && columns.size() >= MOST_COLUMNS) {
            throw new BadFile("its objects have too many different fields to be events or a table's rows");
        }
        keyed &= !keys.isEmpty();
        // Voters rank the same items, and queries each have their own.
        String owner = 3L * innerKeys.size() > 2 * entries ? "query" : "voter";
        boolean scores = options.scores() || (fractions && options.layout() == null);
        if (keyed && !lists && !fractions && !options.scores() && options.layout() == null) {
            throw new BadFile(
                    "each key has items with whole numbers; add --scores if a higher number is better, or --layout long if 1 is best");
        }
        keyedHeader = lists ? List.of(owner, "ranking") : List.of(owner, "item", scores ? "score" : "rank");
    }

    @Override
    public String description() {
        return "JSON";
    }

    @Override
    public void scan(Predicate<Row> more) throws IOException {
        List<String> header = keyed ? keyedHeader : List.copyOf(columns.keySet());
        if (header.isEmpty() || !more.test(new Row(HEADER_LINE, header, header.size()))) {
            return;
        }
        JsonValues.scan(source, (line, value) -> {
            if (!(value instanceof Map<?, ?> fields)) {
                String fault =
                        value instanceof JsonValues.Broken broken ? broken.cause() : "a record must be a JSON object";
                return more.test(new Row(line, List.of(), 0, fault));
            }
            return rows(fields)
                    .map(cells -> new Row(line, cells, cells.size()))
                    .allMatch(row -> row.cells().isEmpty() || more.test(row));
        });
    }

    private Stream<List<String>> rows(Map<?, ?> fields) {
        if (keyed) {
            return fields.entrySet().stream()
                    .flatMap(field -> field.getValue() instanceof Map<?, ?> items
                            ? items.entrySet().stream()
                                    .map(item ->
                                            List.of(text(field.getKey()), text(item.getKey()), text(item.getValue())))
                            : Stream.of(List.of(text(field.getKey()), text(field.getValue()))));
        }
        return records(fields).stream().map(record -> {
            String[] cells = new String[columns.size()];
            Arrays.fill(cells, "");
            flatten(record, (name, cell) -> cells[columns.getOrDefault(name, 0)] = text(cell));
            return Arrays.asList(cells);
        });
    }

    /** The object itself or, where its ranking is a list of objects, a row per choice with the outer fields too. */
    private List<Map<?, ?>> records(Map<?, ?> fields) {
        Predicate<Object> choices = value -> value instanceof List<?> list
                && !list.isEmpty()
                && list.stream().allMatch(Map.class::isInstance);
        boolean byQuery = fields.values().stream().allMatch(choices);
        List<Map<?, ?>> records = new ArrayList<>();
        fields.forEach((key, value) -> {
            boolean named = ListLayout.isHeader(Column.key(key.toString()));
            if (!choices.test(value) || !(named || byQuery)) {
                return;
            }
            listsSeen++;
            int position = 0;
            for (Object choice : (List<?>) value) {
                Map<Object, Object> record = new LinkedHashMap<>(named ? fields : Map.of("query", key));
                record.values().removeIf(choices);
                record.putAll((Map<?, ?>) choice);
                record.put("list id", Long.toString(listsSeen));
                // A number of the choice's own may be its rank or its score, so the order counts only where it has
                // none.
                if (((Map<?, ?>) choice)
                        .keySet().stream()
                                .noneMatch(name ->
                                        ORDERING.matcher(name.toString()).find())) {
                    record.put("position", Integer.toString(++position));
                }
                records.add(record);
            }
        });
        return records.isEmpty() ? List.of(fields) : records;
    }

    /** Keys are data if none comes twice or names a field, and all have numbers by item, or all have lists. */
    private void survey(Object key, Object value) {
        String name = Column.key(key.toString());
        Collection<?> items = value instanceof Map<?, ?> map
                        && map.values().stream().anyMatch(cell -> !Double.isNaN(Numbers.real(text(cell))))
                ? map.keySet()
                : value instanceof List<?> list && list.stream().noneMatch(Map.class::isInstance) ? list : null;
        keyed = keyed
                && items != null
                && (keys.isEmpty() || lists == value instanceof List)
                && keys.add(key)
                && !ListLayout.isHeader(name)
                && !FIELD.matcher(name).matches();
        if (keyed && items != null) {
            lists = value instanceof List;
            innerKeys.addAll(items);
            entries += items.size();
            fractions |= value instanceof Map<?, ?> map
                    && !RankMatrix.countsUp(
                            map.values().stream().mapToInt(number -> RankText.inCell(text(number))), map.size())
                    && map.values().stream().anyMatch(number -> text(number).matches("-?\\d*+[.eE].*\\d"));
        }
    }

    /** An inner object's fields become columns, headed as Google Forms heads the items of a question. */
    private static void flatten(Map<?, ?> fields, BiConsumer<String, Object> column) {
        fields.forEach((key, value) -> {
            if (value instanceof Map<?, ?> inner) {
                inner.forEach((item, cell) -> column.accept(key + " [" + item + "]", cell));
            } else {
                column.accept(key.toString(), value);
            }
        });
    }

    /** Empty for what no cell could hold, such as a list of objects. */
    private static String text(Object value) {
        if (value instanceof List<?> ranks && ranks.stream().noneMatch(Map.class::isInstance)) {
            return ranks.stream()
                    .map(rank -> (rank instanceof List<?> tie ? tie.stream() : Stream.of(rank))
                            .map(name -> text(name).replace(ListCell.RANK, ' ').replace(ListCell.TIE, ' '))
                            .collect(Collectors.joining(
                                    String.valueOf(ListCell.TIE), String.valueOf(ListCell.RANK), "")))
                    .collect(Collectors.joining());
        }
        return value instanceof Numeral number
                ? number.text()
                : value instanceof String || value instanceof Boolean ? Lines.trim(value.toString()) : "";
    }
}
