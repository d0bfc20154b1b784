package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Numbers;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Lines such as {@code 2: Ada > Bo = Cy}. What stands before the first name may be a count, a bullet, a voter or part
 * of the name, as in "2001: A Space Odyssey". The names seen after a {@code >} settle which.
 */
public final class TypedReader {
    private static final Pattern COUNT = Pattern.compile(
            "(\\d[\\d,.]*+)\\s*+(?:[:*×]|x\\s|(?i:voters?|votes?|ballots?)(?::|\\s(?!\\s*+[>=])))\\s*+");
    private static final Pattern BARE_COUNT = Pattern.compile("(\\d++)x?\\s++");
    private static final Pattern COUNT_AFTER = Pattern.compile(
            "(?:\\*\\s*+|\\s[x×]\\s?|\\([x×]\\s?|[(:,]\\s?(?=\\d++ (?:vote|ballot)))(\\d++)(?: (?:voter|vote|ballot)s?)?\\)?$");
    private static final Pattern NUMBER_AFTER = Pattern.compile(".*(?:[:,;\\t]\\s*+\\d++|\\(\\d{1,3}\\))");
    private static final Pattern TWO_NUMBERS = Pattern.compile("\\d++\\s*+(?:[*×]|x\\s)\\s*+\\d++");
    private static final Pattern BULLET = Pattern.compile("(?:[-*•]|\\d++[.)])\\s++");
    private static final Pattern VOTER = Pattern.compile("[^:,;\\t>=]*+[:,;\\t]\\s*+(?!/)");
    private static final Pattern HEADING = Pattern.compile("(?is)(ranking|ballot|vote|preference|order)s?|\\D.*:");
    private static final int SAMPLE = 2_000;

    private final BallotSink sink;
    private final MarkWords words;
    private final Set<String> known = new HashSet<>();
    private final boolean voters;
    private final boolean bareCounts;
    private final boolean numbersAfter;

    /** Which number of "3 * 21" is the count, as the lines with several names show. */
    private final boolean countsFirst;

    private final boolean countsLast;

    private TypedReader(List<String> sample, BallotSink sink, MarkWords words) {
        this.sink = sink;
        this.words = words;
        List<String> middles = new ArrayList<>();
        for (String line : sample) {
            List<String> names = Arrays.stream(line.split("[>=≻＞→]", -1))
                    .map(name -> Lines.trim(name.replaceFirst("-$", "")))
                    .toList();
            known.addAll(names.subList(1, names.size()));
            middles.addAll(names.subList(0, names.size() - 1));
        }
        List<String> chains = sample.stream().filter(Chain::isIn).toList();
        voters = startsEach(VOTER, chains) && chains.stream().noneMatch(line -> Character.isDigit(line.charAt(0)));
        bareCounts = chains.size() > 1
                && startsEach(BARE_COUNT, chains)
                && chains.stream().noneMatch(line -> COUNT.matcher(line).lookingAt());
        countsFirst = chains.stream().anyMatch(line -> COUNT.matcher(line).lookingAt());
        countsLast = chains.stream().anyMatch(line -> COUNT_AFTER.matcher(line).find());
        numbersAfter = chains.size() > 1
                && chains.stream().allMatch(NUMBER_AFTER.asMatchPredicate())
                && middles.stream().noneMatch(NUMBER_AFTER.asMatchPredicate());
    }

    /** Whether these first lines are typed rankings, rather than a table that has some in its cells. */
    public static boolean recognises(List<String> head) {
        List<String> lines = sample(head);
        if (lines.isEmpty()) {
            return false;
        }
        String first = lines.get(0);
        boolean tabular = first.chars().anyMatch(c -> ",;\t|".indexOf(c) >= 0);
        if (Chain.isIn(first)) {
            return !tabular || lines.size() == 1 || lines.stream().skip(1).anyMatch(Chain::isIn);
        }
        if (COUNT.matcher(first).lookingAt() && !tabular && !first.matches("\\d++:\\d\\d.*")) {
            return true;
        }
        // Under a title there may be a table's header.
        List<String> before =
                lines.stream().takeWhile(line -> !Chain.isIn(line)).toList();
        return before.size() < lines.size() && before.stream().noneMatch(line -> line.matches("(?s).*[,;\\t|].*"));
    }

    public static void read(Source source, BallotSink sink, MarkWords words) throws IOException {
        List<String> head = source.headLines();
        List<String> sample = sample(Lines.content(head));
        TypedReader reader = new TypedReader(sample, sink, words);
        sink.report().describe("typed lines");
        if (reader.voters) {
            sink.report().note("each line starts with its voter");
        }
        warnOfDoubts(sample, sink.report());
        boolean first = true;
        try (Lines lines = new Lines(source)) {
            for (String next = lines.next(); next != null; next = lines.next()) {
                String line = next;
                if (isComment(line)) {
                    continue;
                }
                boolean setApart = first
                        && lines.number() < head.size()
                        && head.get((int) lines.number()).isBlank();
                if (!first || !reader.isTitle(line, setApart, sample)) {
                    sink.row(lines.number(), () -> reader.readLine(bare(line)));
                }
                first = false;
            }
        }
        sink.warnOfStrayText();
    }

    private static void warnOfDoubts(List<String> sample, Report report) {
        if (sample.stream().noneMatch(Chain::isIn)) {
            report.warn("its first lines have no >, so each is a ballot for one item");
        } else if (sample.size() > 3
                && IntStream.range(0, sample.size()).allMatch(i -> sample.get(i).startsWith((i + 1) + ":"))) {
            report.warn("the numbers 1, 2, 3 … are taken for counts; if they number the lines, write '1.' for '1:'");
        }
    }

    private static List<String> sample(List<String> head) {
        return head.stream()
                .filter(line -> !isComment(line))
                .limit(SAMPLE)
                .map(TypedReader::bare)
                .toList();
    }

    /** "#1 Fan > Bo" is a ballot. */
    private static boolean isComment(String line) {
        return line.startsWith("//")
                || (line.startsWith("#")
                        && !(line.length() > 1 && Character.isDigit(line.charAt(1)) && Chain.isIn(line)));
    }

    /** Without its comment, nor the quotes and empty cells that a spreadsheet saves round it. */
    private static String bare(String line) {
        int comment = line.contains(" # ") ? line.indexOf(" # ") : line.indexOf(" // ");
        int end = comment < 0 ? line.length() : comment;
        while (end > 1 && ",; \t".indexOf(line.charAt(end - 1)) >= 0) {
            end--;
        }
        return Chain.unquoted(Lines.trim(line.substring(0, end)));
    }

    private static String firstName(String text) {
        int end = 0;
        while (end < text.length() && ">=≻＞→".indexOf(text.charAt(end)) < 0 && !text.startsWith("->", end)) {
            end++;
        }
        return Lines.trim(text.substring(0, end));
    }

    private boolean isTitle(String line, boolean setApart, List<String> sample) {
        if (Chain.isIn(line)
                || line.indexOf('=') >= 0
                || COUNT.matcher(line).lookingAt()
                || sample.stream().noneMatch(Chain::isIn)
                || sample.stream().skip(1).anyMatch(other -> other.contains(line))
                || (voters && isKnownAfter(VOTER, line))) {
            return false;
        }
        if (setApart || voters || HEADING.matcher(line).matches()) {
            sink.report().note("passed over the title " + Report.quote(line));
            return true;
        }
        sink.report()
                .warn("the first line, " + Report.quote(line)
                        + ", counts as a ballot for one item; if it is a title, start it with #");
        return false;
    }

    /** Whether every line has such a prefix, and one shows that it is no part of the first name. */
    private boolean startsEach(Pattern prefix, List<String> chains) {
        Set<String> firsts = chains.stream().map(TypedReader::firstName).collect(Collectors.toSet());
        if (!chains.stream().allMatch(line -> prefix.matcher(line).lookingAt())
                || firsts.stream().anyMatch(known::contains)) {
            return false;
        }
        // A name that always comes first is never seen after a >, but it is seen after two prefixes.
        long rests = firsts.stream()
                .map(first -> prefix.matcher(first).replaceFirst(""))
                .distinct()
                .count();
        return chains.stream().anyMatch(line -> isKnownAfter(prefix, line))
                || (rests < firsts.size()
                        && chains.size() > 2
                        && known.stream().noneMatch(name -> prefix.matcher(name).lookingAt()));
    }

    private boolean isKnownAfter(Pattern prefix, String text) {
        Matcher found = prefix.matcher(text);
        return found.lookingAt() && known.contains(firstName(text.substring(found.end())));
    }

    private void readLine(String line) {
        if (!voters
                && line.endsWith(":")
                && !Chain.isIn(line)
                && !COUNT.matcher(line).lookingAt()) {
            throw new BadRow(Report.quote(line) + " is a heading; give each poll a file, or start this line with #");
        }
        String text = line;
        long count = 1;
        if (!known.contains(firstName(text))) {
            Matcher skipped = (voters ? VOTER : BULLET).matcher(text);
            text = skipped.lookingAt() ? text.substring(skipped.end()) : text;
        }
        boolean twoNumbers = TWO_NUMBERS.matcher(text).matches();
        if (twoNumbers && countsFirst == countsLast) {
            throw new BadRow(
                    "cannot tell which number of " + Report.quote(text) + " is the count; write it as 'COUNT: NAME'");
        }
        if (!known.contains(firstName(text)) && !(twoNumbers && countsLast)) {
            Matcher counted = ((bareCounts && !COUNT.matcher(text).lookingAt()) || isKnownAfter(BARE_COUNT, text)
                            ? BARE_COUNT
                            : COUNT)
                    .matcher(text);
            if (counted.lookingAt()) {
                count = Numbers.count(counted.group(1), ",");
                text = text.substring(counted.end());
            } else if (isKnownAfter(VOTER, text)) {
                throw new BadRow("cannot tell whether " + Report.quote(firstName(text))
                        + " is one name; write a count as '2: A > B', and put > between names");
            }
        }
        Matcher after = COUNT_AFTER.matcher(text);
        if (count == 1 && mayEndInACount(text) && after.find()) {
            count = Numbers.count(after.group(1), ",");
            text = text.substring(0, after.start());
        } else if (numbersAfter && NUMBER_AFTER.matcher(text).matches()) {
            throw new BadRow(
                    "each line ends in a number; if it is a count, write '2: A > B' or 'A > B x2', or give the columns the header ranking,count");
        }
        if (text.indexOf(',') >= 0) {
            refuseLists(text);
        }
        Chain.mark(text, words, sink.newBallot());
        sink.cast(count);
    }

    private static boolean mayEndInACount(String text) {
        return text.endsWith(")")
                || ((text.contains(" vote") || text.contains(" ballot")) && Chain.isIn(text))
                || (!text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1)));
    }

    private void refuseLists(String text) {
        for (String name : text.split("[>=]", -1)) {
            if (name.indexOf(',') >= 0
                    && Arrays.stream(name.split(",", -1)).allMatch(part -> known.contains(Lines.trim(part)))) {
                throw new BadRow(Report.quote(Lines.trim(name)) + " lists several items; put > or = between them");
            }
        }
    }
}
