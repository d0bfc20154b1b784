package io.rankstream.formats.internal.text;

import io.rankstream.estimator.Ballot;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadFile;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Ballots as a BLT file for one seat, with ties written {@code 1=3}, which most programs for ranked elections read. */
public final class BltExport {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069&&[^\\t]]");

    private BltExport() {}

    /**
     * The candidates are the declared items and those on the ballots, in order of name. Throws {@link BadFile},
     * before it writes anything, for a name that would not be read back as it is.
     */
    public static void write(String title, List<String> declared, List<Ballot> ballots, PrintWriter out) {
        Map<String, Integer> numbers = new TreeMap<>();
        Stream.concat(declared.stream(), ballots.stream().flatMap(ballot -> ballot.items().stream()))
                .forEach(item -> numbers.put(item, 0));
        if (numbers.isEmpty()) {
            throw new BadFile("a BLT file needs a candidate, and the poll has no items");
        }
        refuseControls("title", title);
        numbers.keySet().forEach(BltExport::checkItem);
        int[] last = {0};
        numbers.replaceAll((item, none) -> ++last[0]);
        out.append(numbers.size() + " 1\n");
        for (Ballot ballot : ballots) {
            out.append(Long.toString(ballot.weight()));
            for (List<String> group : ballot.groups()) {
                out.append(group.stream()
                        .map(item -> String.valueOf(numbers.get(item)))
                        .collect(Collectors.joining("=", " ", "")));
            }
            out.append(" 0\n");
        }
        out.append("0\n");
        Stream.concat(numbers.keySet().stream(), Stream.of(title))
                .forEach(name -> out.append(quoted(name)).append('\n'));
    }

    private static void checkItem(String item) {
        refuseControls("item", item);
        if (!BltNames.onLine(quoted(item)).equals(item)) {
            throw refusal("item", item, "its quotes or backslashes would be read as part of the format");
        }
    }

    /** BLT has no escapes: a line break would end the name, and the other controls would act on a terminal. */
    private static void refuseControls(String what, String name) {
        if (CONTROL.matcher(name).find()) {
            throw refusal(what, name, "it has a control character");
        }
    }

    private static BadFile refusal(String what, String name, String cause) {
        return new BadFile("BLT cannot hold the " + what + " " + Report.quote(name) + ", since " + cause
                + "; the export as JSON Lines holds any name");
    }

    /** Some programs know no escapes, so a quote is doubled only where the name would be misread without that. */
    private static String quoted(String name) {
        String plain = '"' + name + '"';
        return BltNames.onLine(plain).equals(name) ? plain : '"' + name.replace("\"", "\"\"") + '"';
    }
}
