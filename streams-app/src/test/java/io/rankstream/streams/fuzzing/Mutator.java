package io.rankstream.streams.fuzzing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Damages bytes in the ways that decoders tend to miss: huge lengths, deep nesting, odd numbers and cut ends. */
public final class Mutator {
    private static final int LONGEST = 1 << 16;
    private static final List<byte[]> PIECES = Stream.concat(
                    Stream.of(
                                    "{",
                                    "}",
                                    "[",
                                    "]",
                                    "\"",
                                    ",",
                                    ":",
                                    "\\",
                                    "-",
                                    ".",
                                    "=",
                                    ">",
                                    "/",
                                    "%",
                                    ";",
                                    "\t",
                                    "\n",
                                    " ",
                                    "0",
                                    "1",
                                    "9",
                                    "-1",
                                    "e9",
                                    "0.5",
                                    "999999",
                                    "1e999999999",
                                    "1e-999999999",
                                    "2147483647",
                                    "9223372036854775807",
                                    "99999999999999999999",
                                    "null",
                                    "true",
                                    "[]",
                                    "{}",
                                    "\"\"",
                                    "\\ud800",
                                    "\\u0000",
                                    "😀",
                                    "٣",
                                    "+1000000")
                            .map(text -> text.getBytes(UTF_8)),
                    // Small numbers, and then numbers of 20, 26, 31, 32, 63 and 64 bits as Avro and our stores write
                    // them.
                    Stream.of(
                                    "00",
                                    "01",
                                    "02",
                                    "7f",
                                    "80",
                                    "feff7f",
                                    "feffff1f",
                                    "feffffff07",
                                    "f0ffffff0f",
                                    "feffffffffffffff7f",
                                    "feffffffffffffffff01",
                                    "ffffffffffffffffff01")
                            .map(HexFormat.of()::parseHex))
            .toList();
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*+\"|[\\w.+-]++");

    private final Random random;
    private final List<byte[]> samples;

    /** A mutant may take a stretch of any of the samples. */
    public Mutator(Random random, List<byte[]> samples) {
        this.random = random;
        this.samples = samples;
    }

    /** A copy with one to four edits. */
    public byte[] mutate(byte[] sample) {
        byte[] bytes = sample;
        for (int edits = 1 + random.nextInt(2) * random.nextInt(4); edits > 0 && bytes.length > 0; edits--) {
            bytes = edit(bytes);
        }
        return bytes.length > LONGEST ? Arrays.copyOf(bytes, LONGEST) : bytes;
    }

    private byte[] edit(byte[] bytes) {
        int at = random.nextInt(bytes.length);
        int end = Math.min(bytes.length, at + 1 + random.nextInt(12));
        return switch (random.nextInt(16)) {
            case 0, 1 -> replace(bytes, at, at + 1, new byte[] {(byte) (bytes[at] ^ (1 << random.nextInt(8)))});
            case 2 -> replace(bytes, at, at + 1, new byte[] {(byte) random.nextInt()});
            case 3, 4, 5 -> replace(bytes, at, at + 1, pick(PIECES));
            case 6, 7 -> replace(bytes, at, at, pick(PIECES));
            case 8 -> replace(bytes, at, random.nextInt(4) == 0 ? bytes.length : end, new byte[0]);
            case 9 -> replace(bytes, at, at, repeat(Arrays.copyOfRange(bytes, at, end)));
            case 10 -> replace(bytes, at, at, repeat(pick(PIECES)));
            case 11 -> replace(bytes, at, end, stretchOf(pick(samples)));
            default -> replaceToken(bytes);
        };
    }

    /** Puts another word, number or string in the place of one, so that text stays well formed and gets past its parser. */
    private byte[] replaceToken(byte[] bytes) {
        MatchResult token = tokenOf(bytes);
        byte[] donor = pick(samples);
        MatchResult other = tokenOf(donor);
        if (token == null || other == null) {
            return edit(bytes);
        }
        byte[] next = random.nextBoolean() ? pick(PIECES) : Arrays.copyOfRange(donor, other.start(), other.end());
        return replace(bytes, token.start(), token.end(), next);
    }

    private @Nullable MatchResult tokenOf(byte[] bytes) {
        List<MatchResult> tokens = TOKEN.matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                .results()
                .toList();
        return tokens.isEmpty() ? null : pick(tokens);
    }

    private byte[] stretchOf(byte[] bytes) {
        int from = random.nextInt(bytes.length + 1);
        return Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + random.nextInt(40)));
    }

    /** Mostly a few times, and now and then often enough to overflow the stack of a reader that recurses. */
    private byte[] repeat(byte[] piece) {
        int times = random.nextInt(8) == 0 ? 1 << random.nextInt(14) : 1 + random.nextInt(3);
        byte[] repeated = new byte[times * piece.length];
        for (int i = 0; i < repeated.length; i++) {
            repeated[i] = piece[i % piece.length];
        }
        return repeated;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static byte[] replace(byte[] bytes, int from, int to, byte[] insert) {
        return ByteBuffer.allocate(from + insert.length + bytes.length - to)
                .put(bytes, 0, from)
                .put(insert)
                .put(bytes, to, bytes.length - to)
                .array();
    }
}
