package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.table.TimeOptions.DateOrder;
import io.rankstream.formats.internal.table.TimeOptions.Need;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The column that says when each ballot was cast, with the time of day in a second column if it is kept apart. */
final class TimeColumn {
    private final Column date;
    private final @Nullable Column clock;
    private final Table table;
    private final Zones zones;
    private @Nullable DateOrder order;
    private @Nullable Row ambiguous;
    private String lastText = "";
    private @Nullable Instant lastTime;

    private TimeColumn(Column date, Table table, TimeOptions options, Report report) {
        this.date = date;
        this.table = table;
        this.order = options.order();
        this.zones = new Zones(options.zone(), report);
        this.clock = table.columns().stream()
                .filter(column -> column.key().equals("time") && column.share(DateText::isClock) >= 0.5)
                .filter(column -> date.share(text -> text.contains(":") && !text.endsWith("T00:00:00")) == 0)
                .findFirst()
                .orElse(null);
    }

    /** Null if there is none, or its dates are ambiguous and can be done without. */
    static @Nullable TimeColumn find(Sheet sheet, Table table, List<Column> among, TimeOptions options, Report report)
            throws IOException {
        Column date = table.column(Role.TIME, among, column -> column.share(DateText::isDate) >= 0.5);
        if (date == null && !table.isGiven(Role.TIME)) {
            Column unread = table.column(Role.TIME, among, column -> !column.isEmpty() && !column.holdsNumbers());
            if (unread != null) {
                report.warn(Report.quote(unread.title()) + " holds no dates that can be read, so ballots have no time");
            }
            // Google Forms names its first column in the form's language.
            Column first = table.columns().get(0);
            boolean stamped = first.share(text -> text.contains(":") && DateText.isDate(text)) > 0.9;
            date = among.contains(first) && stamped ? first : null;
        }
        if (date == null) {
            return null;
        }
        TimeColumn column = new TimeColumn(date, table, options, report);
        if (column.order == null) {
            column.findOrder(sheet);
        }
        if (column.order != null) {
            table.body().stream().findFirst().ifPresent(row -> column.noteOrder(row, report));
            return column;
        }
        Row row = Objects.requireNonNull(column.ambiguous);
        String doubt = "the date " + Report.quote(date.of(row)) + " on line " + row.line()
                + " could be day first or month first, and no other date settles it";
        if (options.need() == Need.IF_CLEAR) {
            report.warn(doubt + ", so times are left out; add --date-order dmy or --date-order mdy");
            return null;
        }
        throw new BadFile(doubt + "; add --date-order dmy or --date-order mdy, or --time-column none");
    }

    List<Column> columns() {
        return clock == null ? List.of(date) : List.of(date, clock);
    }

    /** Null for an empty cell. */
    @Nullable
    Instant of(Row row) {
        String text = text(row);
        if (table.words().isSkip(text)) {
            return null;
        }
        if (!text.equals(lastText)) {
            DateOrder settled = Objects.requireNonNull(order);
            Instant time = DateText.parse(text, settled, zones);
            if (time == null) {
                throw new BadRow(Report.quote(text) + " under " + Report.quote(date.title()) + " is not a date"
                        + (DateText.isDate(text)
                                ? " in the order " + settled.name().toLowerCase(Locale.ROOT)
                                : "")
                        + "; see --date-order and --time-column");
            }
            lastText = text;
            lastTime = time;
        }
        return lastTime;
    }

    /** Says how a date with a year of two digits was read, since 26/03/21 could also have its year first. */
    private void noteOrder(Row row, Report report) {
        String text = date.of(row);
        Instant time = DateText.parse(text, Objects.requireNonNull(order), zone -> ZoneOffset.UTC);
        if (time != null && text.matches("\\d\\d[-/.]\\d\\d[-/.]\\d\\d(\\D.*)?")) {
            report.note(Report.quote(text) + " is taken as " + LocalDate.ofInstant(time, ZoneOffset.UTC)
                    + " (see --date-order)");
        }
    }

    private String text(Row row) {
        String day = date.of(row);
        return clock == null || clock.of(row).isEmpty() || day.isEmpty()
                ? day
                : day.replace("T00:00:00", "") + " " + clock.of(row);
    }

    /** Reads on until a date fits only one order. */
    private void findOrder(Sheet sheet) throws IOException {
        sheet.scan(row -> {
            String text = date.of(row);
            if (row.line() <= table.headerLine() || text.equals(lastText) || !mayBeOpen(text)) {
                return true;
            }
            lastText = text;
            Instant dayFirst = DateText.parse(text, DateOrder.DMY, zone -> ZoneOffset.UTC);
            Instant monthFirst = DateText.parse(text, DateOrder.MDY, zone -> ZoneOffset.UTC);
            if ((dayFirst == null) != (monthFirst == null)) {
                order = dayFirst == null ? DateOrder.MDY : DateOrder.DMY;
            } else if (ambiguous == null && !Objects.equals(dayFirst, monthFirst) && !DateText.isDotted(text)) {
                ambiguous = row;
            }
            return order == null;
        });
        lastText = "";
        order = order == null && ambiguous == null ? DateOrder.DMY : order;
    }

    /** Whether the order of day and month may be open. This test spares a parse of each date that starts with its year. */
    private static boolean mayBeOpen(String text) {
        return text.length() > 4 && !(Character.isDigit(text.charAt(2)) && Character.isDigit(text.charAt(1)));
    }
}
