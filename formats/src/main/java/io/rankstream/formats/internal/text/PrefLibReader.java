package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.Marks;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.BadLine;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** PrefLib's orders (soc, soi, toc, toi), in today's layout and the legacy one. */
public final class PrefLibReader {
    private static final Pattern HEADER = Pattern.compile(
            "(?is)#\\h*+(DATA\\hTYPE|NUMBER\\hVOTERS|ALTERNATIVE\\hNAME\\h++(\\d{1,18}))\\h*+:\\h*+(.*)");
    private static final Pattern ORDER = Pattern.compile("\\d++\\s*+:[\\d\\s,{}]*+");
    private static final Pattern LEGACY_NAME = Pattern.compile("(?s)(\\d{1,18})\\s*+,(.*)");
    private static final Pattern LEGACY_TOTALS = Pattern.compile("\\d++\\s*+,\\s*+(\\d{1,18})\\s*+,\\s*+\\d++");

    private final BallotSink sink;
    private Roster<Long> roster;
    private long voters = Numbers.NONE;
    private boolean inHeader = true;

    private PrefLibReader(BallotSink sink) {
        this.sink = sink;
        this.roster = new Roster<>(sink.report());
    }

    /** Whether these first lines are PrefLib's. */
    public static boolean recognises(List<String> head) {
        List<String> comments =
                head.stream().takeWhile(line -> line.startsWith("#")).toList();
        List<String> body = head.subList(comments.size(), head.size());
        return comments.stream().anyMatch(line -> HEADER.matcher(line).matches())
                || (!body.isEmpty()
                        && body.stream().allMatch(line -> ORDER.matcher(line).matches()))
                || isLegacy(body);
    }

    public static void read(Source source, BallotSink sink) throws IOException {
        PrefLibReader reader = new PrefLibReader(sink);
        try (Lines lines = new Lines(source)) {
            reader.read(lines);
        }
        if (reader.voters != Numbers.NONE) {
            sink.report().expect(reader.voters);
        }
    }

    /** Why a type of PrefLib's other than the four orders is not read, and what to do. */
    public static String refusal(String type) {
        return "PrefLib's type " + Report.quote(type)
                + switch (type.toLowerCase(Locale.ROOT)) {
                    case "cat" ->
                        " (.cat) holds categories, and is not read; if they go from best to worst, write '# DATA TYPE: toi' in its header and add --on-tie keep";
                    case "wmd" ->
                        " (.wmd) holds a weighted graph, and is not read; if the weights count wins, save its edges as CSV under the header winner,loser,count";
                    default -> " holds no rankings; soc, soi, toc and toi do";
                };
    }

    /** A count of the items, that many numbered names, then three totals. */
    private static boolean isLegacy(List<String> head) {
        long items = head.size() < 2 ? Numbers.NONE : Numbers.whole(head.get(0));
        if (items < 1 || !(head.get(1).startsWith("0,") || head.get(1).startsWith("1,"))) {
            return false;
        }
        if (head.size() > items + 1) {
            return LEGACY_TOTALS.matcher(head.get((int) items + 1)).matches();
        }
        return head.stream().skip(1).allMatch(line -> LEGACY_NAME.matcher(line).matches());
    }

    private void read(Lines lines) throws IOException {
        char afterCount = 0;
        for (String next = lines.next(); next != null; next = lines.next()) {
            String line = next;
            if (line.startsWith("#")) {
                readHeader(line, lines.number());
            } else if (afterCount == 0 && Numbers.whole(line) != Numbers.NONE) {
                readLegacyHeader(Numbers.whole(line), lines);
                afterCount = ',';
            } else {
                afterCount = afterCount == 0 ? ':' : afterCount;
                inHeader = false;
                int split = line.indexOf(afterCount);
                sink.row(lines.number(), () -> readOrder(line, split));
            }
        }
        sink.report().describe(afterCount == ',' ? "PrefLib (legacy layout)" : "PrefLib");
    }

    private void readHeader(String line, long number) {
        Matcher header = HEADER.matcher(line);
        if (!header.matches()) {
            return;
        }
        if (!inHeader) {
            // Files were joined, and each numbers its own items.
            inHeader = true;
            roster = new Roster<>(sink.report());
        }
        String key = header.group(1).toUpperCase(Locale.ROOT);
        String value = header.group(3);
        if (header.group(2) != null) {
            roster.declare(Long.valueOf(header.group(2)), value);
        } else if (key.startsWith("NUMBER") && Numbers.whole(value) != Numbers.NONE) {
            voters = Math.max(voters, 0) + Numbers.whole(value);
        } else if (key.startsWith("DATA") && !value.matches("(?i)([st]o[ci])?")) {
            throw new BadLine(number, refusal(value));
        }
    }

    private void readLegacyHeader(long items, Lines lines) throws IOException {
        for (long i = 0; i < items; i++) {
            Matcher name = LEGACY_NAME.matcher(String.valueOf(lines.next()));
            if (!name.matches()) {
                throw new BadLine(lines.number(), "expected the next of " + items + " names, such as 1,Ada");
            }
            roster.declare(Long.valueOf(name.group(1)), name.group(2));
        }
        Matcher totals = LEGACY_TOTALS.matcher(String.valueOf(lines.next()));
        if (!totals.matches()) {
            throw new BadLine(lines.number(), "expected three totals after the " + items + " names, such as 9,9,4");
        }
        voters = Long.parseLong(totals.group(1));
    }

    private void readOrder(String line, int split) {
        if (split < 0) {
            throw new BadRow("expected a count and then an order, not " + Report.quote(line));
        }
        long count = Numbers.count(Lines.trim(line.substring(0, split)), "");
        Marks marks = sink.newBallot();
        int rank = 1;
        boolean inTie = false;
        int at = split + 1;
        while (at < line.length()) {
            char c = line.charAt(at);
            int end = at + 1;
            if (c == (inTie ? '}' : '{')) {
                inTie = !inTie;
                rank += inTie ? 0 : 1;
            } else if (c != ',' && !Character.isSpaceChar(c) && c != '\t') {
                while (end < line.length() && ",{} \t".indexOf(line.charAt(end)) < 0) {
                    end++;
                }
                marks.add(inTie ? rank : rank++, name(line, at, end));
            }
            at = end;
        }
        if (inTie) {
            throw new BadRow("a tie's { is not closed");
        }
        sink.cast(count);
    }

    private String name(String line, int from, int to) {
        long id = Numbers.digits(line, from, to);
        if (id == Numbers.NONE) {
            throw new BadRow(Report.quote(line.substring(from, to)) + " is not an item's number");
        }
        String name = roster.size() == 0 ? Long.toString(id) : roster.name(id);
        if (name == null) {
            throw new BadRow("the header names no item " + id);
        }
        return name;
    }
}
