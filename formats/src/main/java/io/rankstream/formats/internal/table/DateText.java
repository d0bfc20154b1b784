package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.table.TimeOptions.DateOrder;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times as forms, logs and spreadsheets write them. */
final class DateText {
    private static final String CLOCK =
            "(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)(?:[:.](?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?\\s*+"
                    + "(?:(?<half>[ap])\\.?\\s?m\\.?(?!\\p{L}))?\\s*+(?<zone>\\S++)?";
    private static final Pattern DATE = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)\\p{L}*+,?\\s++)?"
                    + "(?<a>\\d{1,4}|\\p{L}{3,9})(?:st|nd|rd|th)?[-/.\\s]\\s*+"
                    + "(?<b>\\d{1,2}|\\p{L}{3,9})(?:st|nd|rd|th)?[-/.,\\s]++(?<c>\\d{1,4})"
                    + "(?:(?:T|,?\\s++(?:at\\s)?|:)" + CLOCK + ")?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern CLOCK_ALONE = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);
    private static final Pattern COMPACT =
            Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)(?:T?(\\d\\d)(\\d\\d)(\\d\\d)(Z?))?");
    private static final LocalDateTime SPREADSHEET_EPOCH = LocalDateTime.of(1899, 12, 30, 0, 0);
    private static final int LONGEST = 64;

    private DateText() {}

    /** Whether it is a date in some order of day and month. */
    static boolean isDate(String text) {
        return parse(text, DateOrder.DMY, zone -> ZoneOffset.UTC) != null
                || parse(text, DateOrder.MDY, zone -> ZoneOffset.UTC) != null;
    }

    static boolean isClock(String text) {
        return text.indexOf(':') > 0 && CLOCK_ALONE.matcher(text).matches();
    }

    /** Whether it is written as 31.01.2026, which is day first wherever it is the custom. */
    static boolean isDotted(String text) {
        return text.matches("\\d{1,2}\\.\\s?\\d{1,2}\\..*");
    }

    /**
     * Null if it is no date, or none in this order. The order counts only where the text leaves it open.
     *
     * @param zones the zone for the one that the text names, or for the empty string
     */
    static @Nullable Instant parse(String given, DateOrder order, Function<String, ZoneId> zones) {
        if (given.length() > LONGEST) {
            return null;
        }
        String text = given.replace('\u00A0', ' ').replace('\u202F', ' ');
        try {
            Matcher date = DATE.matcher(text);
            if (date.matches()) {
                String zone = date.group("zone") == null ? "" : date.group("zone");
                return date(date, order)
                        .atTime(time(date))
                        .atZone(zones.apply(zone))
                        .toInstant();
            }
            Matcher compact = COMPACT.matcher(text);
            if (compact.matches()) {
                return parse(
                        compact.replaceFirst(compact.group(4) == null ? "$1-$2-$3" : "$1-$2-$3T$4:$5:$6$7"),
                        order,
                        zones);
            }
            return fromNumber(Numbers.real(text), zones);
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** A spreadsheet's days, or the seconds, milliseconds or microseconds since 1970, whichever falls in our era. */
    private static @Nullable Instant fromNumber(double number, Function<String, ZoneId> zones) {
        if (number >= 20_000 && number < 80_000) {
            return SPREADSHEET_EPOCH
                    .plus(Duration.ofSeconds(Math.round(number * 86_400)))
                    .atZone(zones.apply(""))
                    .toInstant();
        }
        for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000) {
            if (number / perSecond >= 3e8 && number / perSecond < 5e9) {
                return Instant.ofEpochMilli(Math.round(number / perSecond * 1000));
            }
        }
        return null;
    }

    private static LocalDate date(Matcher date, DateOrder order) {
        String a = date.group("a");
        String b = date.group("b");
        String c = date.group("c");
        if (isWord(a)) {
            return LocalDate.of(year(c), month(a), number(b));
        }
        if (a.length() == 4 || (order == DateOrder.YMD && c.length() < 4)) {
            return LocalDate.of(year(a), month(b), number(c));
        }
        if (isWord(b) || order == DateOrder.DMY) {
            return LocalDate.of(year(c), month(b), number(a));
        }
        if (order == DateOrder.YMD) {
            throw new DateTimeException("the year is not first");
        }
        return LocalDate.of(year(c), month(a), number(b));
    }

    private static LocalTime time(Matcher clock) {
        if (clock.group("hour") == null) {
            return LocalTime.MIDNIGHT;
        }
        int hour = number(clock.group("hour"));
        if (clock.group("half") != null && hour <= 12) {
            hour = hour % 12 + (clock.group("half").equalsIgnoreCase("p") ? 12 : 0);
        }
        String fraction = clock.group("fraction") == null ? "" : clock.group("fraction");
        return LocalTime.of(
                hour,
                number(clock.group("minute")),
                clock.group("second") == null ? 0 : number(clock.group("second")),
                number(fraction + "0".repeat(9 - fraction.length())));
    }

    private static int year(String text) {
        int year = number(text);
        if (text.length() % 2 != 0) {
            throw new DateTimeException("no year");
        }
        return text.length() == 4 ? year : year + (year < 70 ? 2000 : 1900);
    }

    private static Month month(String text) {
        for (Month month : Month.values()) {
            if (isWord(text) && month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
                return month;
            }
        }
        return Month.of(number(text));
    }

    private static int number(String text) {
        if (isWord(text)) {
            throw new DateTimeException("no number");
        }
        return Integer.parseInt(text);
    }

    private static boolean isWord(String text) {
        return Character.isLetter(text.codePointAt(0));
    }
}
