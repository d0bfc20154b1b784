package io.rankstream.formats.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.formats.internal.ballots.FileBallot;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.MarkRules;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.table.Role;
import io.rankstream.formats.internal.table.TableOptions;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Seeded. {@code -Dfuzz.rounds=N} runs longer. */
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 150);
    private static final List<String> NAMES =
            List.of("Ada", "Bo Dee", "Zoë", "東京", "O'Neil", "AC/DC", "C++", "Song 2", "R2-D2", "x_y", "Mrs. Ng", "Up!");
    private static final List<String> PIECES = List.of(
            "\"",
            "\"\"",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            " ",
            ">",
            "=",
            ":",
            "{",
            "}",
            "[",
            "]",
            "(",
            ")",
            "#",
            "-",
            "/",
            "*",
            "|",
            "0",
            "1",
            "2",
            "-1",
            "1e9",
            "99999999999999999999",
            "2147483648",
            "٣",
            "\0",
            "\uFEFF",
            "\u00A0",
            "😀",
            "\\",
            "rank1",
            "count",
            "Total",
            "overvote",
            "null",
            "31/02/2026",
            "```",
            "%s$1");

    /** Each writes ballots independently of the reader. */
    enum Writer {
        PREFLIB,
        LEGACY,
        BLT,
        ABIF,
        TYPED,
        JSON,
        JSON_LINES,
        TREC,
        ORDER,
        GRID,
        LONG,
        LIST;

        String write(List<String> items, List<List<String>> ballots) {
            StringBuilder text = new StringBuilder(head(items, ballots.size()));
            for (int i = 0; i < ballots.size(); i++) {
                text.append(ballot(items, ballots.get(i), i)).append('\n');
            }
            return text + (this == BLT ? "0\n" + join(items, "\"%s\"", "\n") + "\n\"Title\"" : this == JSON ? "]" : "");
        }

        private String head(List<String> items, int size) {
            return switch (this) {
                case PREFLIB -> numbered(items, "# ALTERNATIVE NAME %d: %s\n");
                case LEGACY -> items.size() + "\n" + numbered(items, "%d,%s\n") + size + "," + size + "," + size + "\n";
                case BLT -> items.size() + " 1\n";
                case ABIF -> numbered(items, "=c%d:[%s]\n");
                case JSON -> "[\n";
                case ORDER -> "Timestamp" + numbered(items, ",Choice %d") + "\n";
                case GRID -> "id;" + join(items, "%s", ";") + "\n";
                case LONG -> "rank\tvoter\titem\n";
                case LIST -> "ID,Ranking\n";
                case TYPED, JSON_LINES, TREC -> "";
            };
        }

        private String ballot(List<String> items, List<String> ballot, int index) {
            List<Integer> ids =
                    ballot.stream().map(item -> items.indexOf(item) + 1).toList();
            String event = "{\"items\":[" + join(ballot, "\"%s\"", ",") + "]}";
            return switch (this) {
                case PREFLIB -> "1: " + join(ids, "%d", ",");
                case LEGACY -> "1," + join(ids, "%d", ",");
                case BLT -> "1 " + join(ids, "%d", " ") + " 0";
                case ABIF -> "1:" + join(ids, "c%d", ">");
                case TYPED -> join(ballot, "%s", " > ");
                case JSON -> (index == 0 ? "" : ",") + event;
                case JSON_LINES -> event;
                case TREC ->
                    numbered(ballot, "7 Q0 %2$s 0 -%1$d.5 s" + index + "\n").replaceAll("(?<=Bo|Song|Mrs\\.) ", "~");
                case ORDER -> "21/03/2026 9:05," + join(ballot, "%s", ",");
                case GRID ->
                    index + ";"
                            + items.stream()
                                    .map(item -> ballot.contains(item) ? "" + (ballot.indexOf(item) + 1) : "")
                                    .collect(Collectors.joining(";"));
                case LONG -> numbered(ballot, "%d\tv" + index + "\t%s\n");
                case LIST -> index + "," + join(ballot, "%s;", "");
            };
        }

        private static String join(List<?> values, String format, String separator) {
            return values.stream().map(format::formatted).collect(Collectors.joining(separator));
        }

        private static String numbered(List<String> values, String format) {
            return IntStream.range(0, values.size())
                    .mapToObj(i -> format.formatted(i + 1, values.get(i)))
                    .collect(Collectors.joining());
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldReadBackWhatWasWritten(Writer writer) {
        Random random = new Random(writer.name().hashCode());
        for (int round = 0; round < ROUNDS / 3; round++) {
            List<String> items = some(NAMES, 2 + random.nextInt(7), random);
            List<List<String>> ballots = ballots(items, random);
            String file = writer.write(items, ballots);
            List<FileBallot> events = new ArrayList<>();
            try {
                read(file.getBytes(UTF_8), ReadOptions.DEFAULTS, events);
            } catch (BadFile e) {
                throw new AssertionError(file, e);
            }
            assertThat(events.stream()
                            .map(event -> event.ballot().items().stream()
                                    .map(item -> item.replace('~', ' '))
                                    .toList()))
                    .as("%s", file)
                    .containsExactlyElementsOf(ballots);
        }
    }

    @ParameterizedTest
    @EnumSource
    void shouldMeetADamagedFileWithBallotsOrAMessage(Writer writer) {
        Random random = new Random(writer.name().hashCode());
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            List<String> items = some(NAMES, 2 + random.nextInt(3), random);
            byte[] file = writer.write(items, ballots(items, random)).getBytes(UTF_8);
            for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
                file = damage(file, random);
            }
            refused += isRefused(file, options(random)) ? 1 : 0;
        }
        assertThat(refused).isBetween(1, ROUNDS - 1);
    }

    @Test
    void shouldMeetNoiseWithBallotsOrAMessage() {
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 4 * ROUNDS; round++) {
            String noise = random.ints(1 + random.nextInt(30), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(Collectors.joining());
            refused += isRefused(noise.getBytes(UTF_8), options(random)) ? 1 : 0;
        }
        assertThat(refused).isPositive();
    }

    private static boolean isRefused(byte[] file, ReadOptions options) {
        try {
            read(file, options, new ArrayList<>());
            return false;
        } catch (BadFile e) {
            assertThat(e).hasMessageStartingWith("standard input");
            return true;
        } catch (RuntimeException e) {
            throw new AssertionError(new String(file, UTF_8) + " gave " + e + " with " + options, e);
        }
    }

    /** Half the time none; otherwise flags that may have nothing to do with the file. */
    private static ReadOptions options(Random random) {
        if (random.nextBoolean()) {
            return ReadOptions.DEFAULTS;
        }
        Map<Role, List<String>> columns = new EnumMap<>(Role.class);
        for (Role role : Role.values()) {
            String column = maybe(random, "1", "2", "2-3", "9", "none", "rank", "");
            if (column != null && random.nextBoolean()) {
                columns.put(role, List.of(column));
            }
        }
        TableOptions table = new TableOptions(
                maybe(random, TableOptions.Layout.values()),
                maybe(random, ',', ' '),
                null,
                random.nextInt(8) == 0,
                maybe(random, 0, 1, 2),
                columns,
                maybe(random, "choice", "2"),
                random.nextInt(8) == 0,
                maybe(random, 0, 1),
                maybe(random, "/"),
                maybe(random, "space", "none", "+"),
                maybe(random, "1,0", "a,b,c"));
        return new ReadOptions(
                null,
                maybe(random, FileFormat.values()),
                null,
                table,
                ReadOptions.DEFAULTS.time(),
                MarkRules.USUAL,
                null,
                null,
                random.nextBoolean(),
                Label.NONE);
    }

    @SafeVarargs
    private static <T> @Nullable T maybe(Random random, T... values) {
        return random.nextInt(4) == 0 ? values[random.nextInt(values.length)] : null;
    }

    private static void read(byte[] file, ReadOptions options, List<FileBallot> events) {
        try (BallotFiles inputs = new BallotFiles(List.of("-"), new ByteArrayInputStream(file), options)) {
            inputs.read(events::add, line -> {});
        }
    }

    /** The first lists two items or more, since lines of one name each could be anything. */
    private static List<List<String>> ballots(List<String> items, Random random) {
        return IntStream.range(0, 1 + random.nextInt(8))
                .mapToObj(i -> some(items, Math.max(i == 0 ? 2 : 1, 1 + random.nextInt(items.size())), random))
                .toList();
    }

    private static List<String> some(List<String> names, int count, Random random) {
        List<String> shuffled = new ArrayList<>(names);
        Collections.shuffle(shuffled, random);
        return shuffled.subList(0, count);
    }

    /** Replaces a stretch with nothing, a telling piece, a random byte or another stretch; or cuts the file short. */
    private static byte[] damage(byte[] file, Random random) {
        int from = random.nextInt(file.length + 1);
        int to = random.nextInt(10) == 0 ? file.length : Math.min(file.length, from + random.nextInt(4));
        int other = random.nextInt(file.length + 1);
        byte[] insert = switch (random.nextInt(6)) {
            case 0 -> new byte[0];
            case 1 -> new byte[] {(byte) random.nextInt()};
            case 2 -> Arrays.copyOfRange(file, other, Math.min(file.length, other + 20));
            default -> PIECES.get(random.nextInt(PIECES.size())).getBytes(UTF_8);
        };
        byte[] damaged = Arrays.copyOf(file, from + insert.length + file.length - to);
        System.arraycopy(insert, 0, damaged, from, insert.length);
        System.arraycopy(file, to, damaged, from + insert.length, file.length - to);
        return damaged;
    }
}
