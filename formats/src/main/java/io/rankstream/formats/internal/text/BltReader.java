package io.rankstream.formats.internal.text;

import io.rankstream.estimator.Limit;
import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadLine;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.regex.Pattern;

/**
 * BLT (Hill, Wichmann and Woodall, 1987) with a ballot a line, and the additions of OpenSTV and Droop. The names come
 * after the ballots, so the file is read twice.
 */
public final class BltReader {
    private static final Pattern SIZES = Pattern.compile("\\d++\\s++\\d++\\s*+(#.*)?");
    private static final Pattern CSV_SIZES = Pattern.compile("\\d++,\\d++,");
    private static final Pattern ENDED_BALLOT = Pattern.compile("[^#]*\\s0\\s*+(#.*)?");
    private static final Pattern BALLOT_ID = Pattern.compile("^\\([^)]*\\)");

    private final BallotSink sink;
    private final Set<Long> withdrawn = new HashSet<>();
    private final Map<String, Long> nicknames = new HashMap<>();
    private final Roster<Long> roster;
    private long candidates;
    private long firstLine;
    private long endLine;
    private boolean zeroEnded;
    /** Stack Exchange gives every ballot the same length, and writes 0 for a skipped rank. */
    private boolean fixedWidth = true;

    private BltReader(BallotSink sink) {
        this.sink = sink;
        this.roster = new Roster<>(sink.report());
    }

    /** Whether these first lines are a BLT file's. */
    public static boolean recognises(List<String> head) {
        List<String> lines = head.stream().filter(line -> !line.startsWith("#")).toList();
        if (lines.size() < 2) {
            return false;
        }
        if (CSV_SIZES.matcher(lines.get(0)).matches()) {
            return lines.stream().anyMatch(line -> line.startsWith("\"Candidate 1\","));
        }
        return SIZES.matcher(lines.get(0)).matches()
                && (lines.contains("0")
                        || lines.stream()
                                .limit(10)
                                .anyMatch(line -> ENDED_BALLOT.matcher(line).matches()));
    }

    public static void read(Source source, BallotSink sink) throws IOException {
        BltReader reader = new BltReader(sink);
        sink.report().describe("BLT");
        source.keep();
        try (Lines lines = new Lines(source)) {
            reader.readSizes(lines);
            reader.readNames(lines);
        }
        try (Lines lines = new Lines(source)) {
            for (String line = lines.next(); line != null && lines.number() < reader.endLine; line = lines.next()) {
                List<String> words = words(line);
                if (lines.number() > reader.firstLine && !words.isEmpty() && !isOption(words)) {
                    sink.row(lines.number(), () -> reader.readBallot(words));
                }
            }
        }
    }

    private static List<String> words(String line) {
        int comment = line.indexOf('#');
        String text = comment < 0 ? line : line.substring(0, comment);
        text = text.startsWith("(") ? BALLOT_ID.matcher(text).replaceFirst("") : text;
        text = text.contains("/*") ? text.replaceAll("/\\*.*?\\*/", " ") : text;
        List<String> words = new ArrayList<>();
        for (StringTokenizer all = new StringTokenizer(text, " \t,]\u00A0"); all.hasMoreTokens(); ) {
            words.add(all.nextToken());
        }
        return words;
    }

    private static boolean isOption(List<String> words) {
        return words.get(0).startsWith("[") || words.stream().allMatch(word -> word.startsWith("-"));
    }

    private void readSizes(Lines lines) throws IOException {
        List<String> words = List.of();
        for (String line = lines.next(); line != null; line = words.isEmpty() ? lines.next() : null) {
            words = words(line);
        }
        firstLine = lines.number();
        candidates = words.size() == 2 ? Numbers.whole(words.get(0)) : Numbers.NONE;
        if (candidates < 1 || candidates > Limit.WINDOW_ITEMS.max()) {
            throw new BadLine(firstLine, "a BLT file starts with its numbers of candidates and seats, such as 4 1");
        }
    }

    /** Passes over the ballots, taking in the options among them, then reads what follows. */
    private void readNames(Lines lines) throws IOException {
        List<String> tail = new ArrayList<>();
        int width = 0;
        for (String line = lines.next(); line != null && tail.size() < 2 * candidates + 100; line = lines.next()) {
            List<String> words = words(line);
            if (endLine > 0 || line.startsWith("\"")) {
                endLine = endLine > 0 ? endLine : lines.number();
                tail.add(line);
            } else if (words.equals(List.of("0"))) {
                endLine = lines.number();
            } else if (!words.isEmpty() && isOption(words)) {
                readOption(words, lines.number());
            } else if (!words.isEmpty()) {
                zeroEnded |= words.get(words.size() - 1).equals("0");
                fixedWidth &= width == 0 || width == words.size();
                width = words.size();
            }
        }
        if (endLine == 0) {
            throw new BadLine(lines.number(), "the file ends before the 0 and the names that close a BLT file");
        }
        List<String> names = BltNames.of(tail, (int) candidates, endLine);
        for (int i = 0; i < candidates; i++) {
            roster.declare(i + 1L, names.get(i));
        }
        if (!withdrawn.isEmpty()) {
            List<String> left = withdrawn.stream()
                    .sorted()
                    .map(id -> String.valueOf(roster.name(id)))
                    .toList();
            sink.report().note("withdrawn, and left out: " + Report.list(left));
        }
    }

    private void readOption(List<String> words, long line) {
        List<String> values = words.subList(1, words.size());
        try {
            if (words.get(0).equals("[nick")) {
                values.forEach(nickname -> nicknames.put(nickname, nicknames.size() + 1L));
            } else if (words.get(0).equals("[withdrawn")) {
                values.forEach(word -> withdrawn.add(candidate(word)));
            } else if (words.get(0).startsWith("-")) {
                words.forEach(word -> withdrawn.add(candidate(word.substring(1))));
            }
        } catch (BadRow e) {
            throw new BadLine(line, "among the withdrawn, " + e.getMessage());
        }
    }

    private void readBallot(List<String> words) {
        long count = Numbers.count(words.get(0), "");
        int end = words.size();
        while (end > 1 && words.get(end - 1).equals("0")) {
            end--;
        }
        if (zeroEnded && end == words.size()) {
            throw new BadRow("the ballot does not end with 0");
        }
        Marks marks = sink.newBallot();
        for (int rank = 1; rank < end; rank++) {
            String word = words.get(rank);
            if (word.equals("0") && !fixedWidth) {
                throw new BadRow("there is more after the 0 that ends the ballot; give each ballot a line");
            }
            if (!word.equals("-") && !word.equals("0")) {
                for (String tied : word.split("=", -1)) {
                    long id = candidate(tied);
                    marks.add(rank, withdrawn.contains(id) ? "" : String.valueOf(roster.name(id)));
                }
            }
        }
        sink.cast(count);
    }

    private long candidate(String word) {
        long id = nicknames.getOrDefault(word, Numbers.digits(word, 0, word.length()));
        if (id < 1 || id > candidates) {
            throw new BadRow(Report.quote(word) + " is not a candidate's number, from 1 to " + candidates);
        }
        return id;
    }
}
