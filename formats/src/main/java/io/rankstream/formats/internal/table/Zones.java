package io.rankstream.formats.internal.table;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.Report;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The zone that a time names, such as +01:00, GMT-5 or EST, or the one to take where it names none. */
final class Zones implements Function<String, ZoneId> {
    private static final Map<String, String> OFFSETS = offsets("UTC=Z GMT=Z WET=Z WEST=+01 BST=+01 CET=+01 MEZ=+01"
            + " CEST=+02 MESZ=+02 EET=+02 EEST=+03 MSK=+03 IST=+05:30 SGT=+08 HKT=+08 AWST=+08 JST=+09 KST=+09"
            + " AEST=+10 AEDT=+11 NZST=+12 NZDT=+13 ADT=-03 AST=-04 EDT=-04 EST=-05 CDT=-05 CST=-06 MDT=-06 MST=-07"
            + " PDT=-07 PST=-08 AKDT=-08 AKST=-09 HST=-10");
    /** These also stand for Arabia, Bangladesh, China, and Ireland or Israel. */
    private static final Set<String> AMBIGUOUS = Set.of("AST", "BST", "CST", "IST");

    private final @Nullable ZoneId given;
    private final Report report;
    private final Map<String, ZoneId> known = new HashMap<>();

    Zones(@Nullable ZoneId given, Report report) {
        this.given = given;
        this.report = report;
    }

    @Override
    public ZoneId apply(String text) {
        return known.computeIfAbsent(text, this::resolve);
    }

    private ZoneId resolve(String text) {
        String name = text.toUpperCase(Locale.ROOT);
        if (given != null && (name.isEmpty() || AMBIGUOUS.contains(name))) {
            return given;
        }
        if (name.isEmpty()) {
            report.note("times with no zone are taken as UTC (see --time-zone)");
            return ZoneOffset.UTC;
        }
        if (AMBIGUOUS.contains(name)) {
            report.warn(name + " names more than one time zone, and is taken as UTC" + OFFSETS.get(name)
                    + "; --time-zone gives another");
        }
        try {
            // GMT+5:30 needs a second digit, and +01:00[Europe/Paris] needs no region.
            return ZoneId.of(OFFSETS.getOrDefault(
                    name, text.replaceFirst("([+-])(\\d:)", "$10$2").replaceFirst("\\[.*", "")));
        } catch (DateTimeException e) {
            if (given != null && name.matches("[A-Z]{2,5}")) {
                return given;
            }
            throw new BadRow("the time zone " + Report.quote(text) + " is not known; give it with --time-zone");
        }
    }

    private static Map<String, String> offsets(String pairs) {
        Map<String, String> offsets = new HashMap<>();
        for (String pair : pairs.split(" ", -1)) {
            offsets.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return offsets;
    }
}
