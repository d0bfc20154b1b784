package io.rankstream.formats.internal.source;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges bytes that are not UTF-8. Western text has an accent or a sign here and there among ASCII letters. Other
 * scripts, read as Windows-1252, give long runs, stray symbols or capitals in mid-word. Other Latin code pages give Western letters in places where no Western language has them.
 */
final class CodePages {
    static final Charset WESTERN = Charset.forName("windows-1252");

    private static final List<String> OTHERS = List.of(
            "windows-1252",
            "windows-1250",
            "windows-1251",
            "windows-1254",
            "IBM850",
            "x-MacRoman",
            "GBK",
            "Shift_JIS",
            "x-windows-949");
    private static final String BETWEEN_WORDS = "’´–—…·\u00A0";
    private static final String BEFORE_A_WORD = "‘“„«¿¡";
    private static final String NOT_BEFORE_A_WORD = "”»“€£¥¢®©™§±×÷²³½¼¾•";
    private static final String AS_LETTERS = "°ªºµ";
    private static final int LONGEST_RUN = 3;

    /** How far to each side of a byte its word is looked at. */
    static final int PREVIEW_BYTES = 12;

    /** Each matches at one character of a word in lower case. Beside it is what the byte more likely stands for. */
    private static final Pattern MISPLACED = Pattern.compile(String.join(
            "|",
            "[ìù]\\p{L}|ò[aeiouk]", // ě, ů, ň
            "(?<=[ae])è|è[aeiouyjk]|è[nr][aiopy]", // č
            "ø[ai]|øe(?!(?:[nr]|rne)?(?!\\p{L}))|(?<=i)æ(?!\\p{L})|æ[aeiou]", // ř, ć
            "(?<![aeiouáéíóú])ñ(?<=\\p{L}.)|ñ(?![aeiouáéíóú])", // ń
            "õ(?!e)|û[^cflmnprt]|(?<=z)û", // ő, ű
            "ã(?![oe]|s?(?!\\p{L}))|ê[bdkgz]", // ă, ę
            "œ(?![iu])|[ºª]\\p{L}", // ś, ş
            "[ðþ]|ý\\p{L}|(?<![nlrkhvt])ý", // Turkish ğ, ş, ı
            "[øæèìù]\\p{L}*[áíúý]|[áíúý]\\p{L}*[øæèìù]", // accents of two languages
            "(?<=\\p{L})(?<!\\p{L}{2})—\\p{L}|—n(?!\\p{L})", // a Mac's ó
            "(?<=\\p{L}{3})(?<!ll|qu|nt)’(?!(?:[sdmt]|ll|re|ve)(?!\\p{L}))\\p{L}")); // a Mac's í

    private CodePages() {}

    /** The run of non-ASCII bytes at the buffer's position as Windows-1252, or null if that is not believable. */
    static @Nullable String western(char before, ByteBuffer bytes) {
        int end = bytes.position();
        while (end < bytes.limit() && bytes.get(end) < 0) {
            end++;
        }
        int length = end - bytes.position();
        if (length > LONGEST_RUN || before > 0x7F) {
            return null;
        }
        String run = WESTERN.decode(bytes.slice(bytes.position(), length)).toString();
        char after = end < bytes.limit() ? (char) bytes.get(end) : ' ';
        boolean inAWord = Character.isLetter(before) || Character.isLetter(after);
        if (!inAWord && run.chars().filter(c -> BETWEEN_WORDS.indexOf(c) < 0).count() > 1) {
            return null;
        }
        String context = before + run + after;
        for (int i = 1; i <= length; i++) {
            if (!fits(context.charAt(i - 1), context.charAt(i), context.charAt(i + 1))) {
                return null;
            }
        }
        return isMisplaced(bytes, length) ? null : run;
    }

    /** What the bytes at the buffer's position say in each common code page that can read them. */
    static String suggestions(ByteBuffer bytes) {
        StringJoiner readings = new StringJoiner(", ", ". It reads ", "").setEmptyValue("");
        for (String name : OTHERS) {
            String text = Charset.isSupported(name) ? preview(bytes, Charset.forName(name)) : "\uFFFD";
            if (text.indexOf('\uFFFD') < 0) {
                readings.add("'" + text + "' in " + name);
            }
        }
        return readings.toString();
    }

    /** The word around the buffer's position. */
    static String preview(ByteBuffer bytes, Charset charset) {
        int start = wordStart(bytes);
        int end = bytes.position();
        while (end < Math.min(bytes.limit(), bytes.position() + PREVIEW_BYTES) && isInWord(bytes.get(end))) {
            end++;
        }
        return charset.decode(bytes.slice(start, end - start)).toString();
    }

    private static int wordStart(ByteBuffer bytes) {
        int start = bytes.position();
        while (start > Math.max(0, bytes.position() - PREVIEW_BYTES) && isInWord(bytes.get(start - 1))) {
            start--;
        }
        return start;
    }

    private static boolean isMisplaced(ByteBuffer bytes, int length) {
        String word = preview(bytes, WESTERN).toLowerCase(Locale.ROOT);
        int first = bytes.position() - wordStart(bytes);
        Matcher misplaced = MISPLACED.matcher(word).useTransparentBounds(true);
        return IntStream.range(first, first + length)
                .anyMatch(at -> misplaced.region(at, word.length()).lookingAt());
    }

    private static boolean isInWord(byte b) {
        return b < 0 || b >= '@';
    }

    private static boolean fits(char before, char c, char after) {
        if (c == '–' && Character.isLowerCase(before) && Character.isLowerCase(after)) {
            // A Mac's ñ.
            return false;
        }
        if (BETWEEN_WORDS.indexOf(c) >= 0 || AS_LETTERS.indexOf(c) >= 0) {
            return true;
        }
        if (Character.isLetter(c)) {
            return c != 'ƒ' && c != 'ˆ' && !(Character.isUpperCase(c) && Character.isLowerCase(before));
        }
        return (BEFORE_A_WORD.indexOf(c) >= 0 && !Character.isLetter(before))
                || (NOT_BEFORE_A_WORD.indexOf(c) >= 0 && !Character.isLetter(after));
    }
}
