package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Lines;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** An xlsx file's sheets, with each cell as the text that a CSV would hold. Rows stream; distinct strings are held. */
final class Workbook implements Closeable {
    /** A spreadsheet shows 15 digits of the 17 that it stores. */
    private static final MathContext SHOWN = new MathContext(15);

    private static final BigDecimal YEAR_10000 = BigDecimal.valueOf(2_958_466);

    private final ReadableWorkbook workbook;
    private final Map<String, Boolean> dateFormats = new HashMap<>();
    private boolean anyFormula;
    private boolean anyResult;

    Workbook(Path file) {
        workbook = undamaged(() -> {
            CellAddresses.check(file);
            return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
        });
    }

    /** By name, in order. */
    Map<String, Sheet> sheets(boolean hiddenToo) {
        Map<String, Sheet> sheets = new LinkedHashMap<>();
        workbook.getSheets()
                .filter(sheet -> hiddenToo || sheet.getVisibility() == SheetVisibility.VISIBLE)
                .forEach(sheet -> sheets.put(String.valueOf(sheet.getName()), new Tab(sheet)));
        return sheets;
    }

    /** Whether formulas were read and none had a result, as when a script saved the file. A single formula may rightly be empty. */
    boolean seemsUncalculated() {
        return anyFormula && !anyResult;
    }

    @Override
    public void close() throws IOException {
        workbook.close();
    }

    /** The library meets a damaged file with exceptions of many kinds. */
    private static <T> T undamaged(Callable<T> read) {
        try {
            return read.call();
        } catch (Exception e) {
            throw new BadFile("this is not an xlsx workbook, or it is damaged: " + e.getMessage(), e);
        }
    }

    private Row row(org.dhatim.fastexcel.reader.Row row) {
        List<String> cells = new ArrayList<>(row.getCellCount());
        row.forEach(cell -> cells.add(text(cell)));
        return new Row(row.getRowNum(), cells, Integer.MAX_VALUE);
    }

    private String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (cell.getFormula() != null) {
            anyFormula = true;
            anyResult |= cell.getValue() != null;
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return Lines.trim(Objects.toString(cell.getValue(), Objects.toString(cell.getRawValue(), "")));
        }
        if (isDate(cell) && number.signum() >= 0 && number.compareTo(YEAR_10000) < 0) {
            LocalDateTime time = LocalDateTime.of(1899, 12, 30, 0, 0)
                    .plusDays(workbook.isDate1904() ? 1462 : 0)
                    .plus(Duration.ofMillis(Math.round(number.doubleValue() * 86_400_000)));
            return time.format(
                    number.compareTo(BigDecimal.ONE) < 0
                            ? DateTimeFormatter.ISO_LOCAL_TIME
                            : DateTimeFormatter.ISO_LOCAL_DATE_TIME);
        }
        BigDecimal shown = (number.scale() > 0 ? number.round(SHOWN) : number).stripTrailingZeros();
        return Math.abs(shown.scale()) > 30 ? shown.toString() : shown.toPlainString();
    }

    /** Formats 14 to 22 and 45 to 47 are built-in dates and times. In others, look outside quotes and brackets. */
    private boolean isDate(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        return (id >= 14 && id <= 22)
                || (id >= 45 && id <= 47)
                || dateFormats.computeIfAbsent(
                        Objects.toString(cell.getDataFormatString(), ""),
                        format -> format.replaceAll("\"[^\"]*\"|\\[[^\\]]*]|\\\\.", "")
                                .matches("(?is).*[dyh].*"));
    }

    private final class Tab implements Sheet {
        private final org.dhatim.fastexcel.reader.Sheet sheet;

        Tab(org.dhatim.fastexcel.reader.Sheet sheet) {
            this.sheet = sheet;
        }

        @Override
        public String description() {
            return "xlsx sheet '" + sheet.getName() + "'";
        }

        @Override
        public void scan(Predicate<Row> more) {
            try (Stream<org.dhatim.fastexcel.reader.Row> stream = undamaged(sheet::openStream)) {
                Iterator<org.dhatim.fastexcel.reader.Row> rows = stream.iterator();
                while (undamaged(rows::hasNext)) {
                    Row row = undamaged(() -> row(rows.next()));
                    if (!row.isPadding() && !more.test(row)) {
                        return;
                    }
                }
            }
        }
    }
}
