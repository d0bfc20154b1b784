package io.rankstream.formats.internal.ballots;

import io.rankstream.formats.internal.source.Unicode;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** Numbers as files spell them. */
public final class Numbers {
    /** What {@link #whole} gives for anything else. */
    public static final long NONE = -1;

    private static final int MOST_DIGITS = 18;
    private static final int LONGEST = 64;
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern SPACED_GROUPS = Pattern.compile("[1-9]\\d{0,2}([ '’_]\\d{3}){1,5}([.,]0+)?");
    private static final Pattern SURE_GROUPS = Pattern.compile(
            "[1-9]\\d{0,2}((,\\d{3}){2,5}|(\\.\\d{3}){2,5}|,\\d{3}(?=\\.)|\\.\\d{3}(?=,))([.,]0{1,2})?");
    private static final Pattern GROUP_OR_FRACTION = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");

    private Numbers() {}

    /** The value of ASCII digits alone, or {@link #NONE}. */
    public static long digits(String text, int from, int to) {
        if (from == to || to - from > MOST_DIGITS) {
            return NONE;
        }
        long value = 0;
        for (int i = from; i < to; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return NONE;
            }
            value = 10 * value + digit;
        }
        return value;
    }

    /** A whole number from 0 up, spelt as 12, 12.0, 12,0 or 1.2E1; or {@link #NONE}. */
    public static long whole(String text) {
        long plain = digits(text, 0, text.length());
        if (plain != NONE) {
            return plain;
        }
        String ascii = ascii(text);
        if (!DECIMAL.matcher(ascii).matches()) {
            return NONE;
        }
        BigDecimal value = new BigDecimal(ascii.replace(',', '.')).stripTrailingZeros();
        boolean fits = value.signum() >= 0 && value.scale() <= 0 && value.precision() - value.scale() <= MOST_DIGITS;
        return fits ? value.longValue() : NONE;
    }

    /** A finite number with a decimal point or comma, or NaN. */
    public static double real(String text) {
        String ascii = ascii(text);
        double value = DECIMAL.matcher(ascii).matches() ? Double.parseDouble(ascii.replace(',', '.')) : Double.NaN;
        return Double.isInfinite(value) ? Double.NaN : value + 0.0;
    }

    /**
     * How many ballots a row stands for.
     *
     * @param groupMarks those of a comma and a point that are sure to part thousands, as in 1,200
     */
    public static long count(String text, String groupMarks) {
        long plain = digits(text, 0, text.length());
        if (plain != NONE) {
            return plain;
        }
        String ascii = ascii(text);
        if (SPACED_GROUPS.matcher(ascii).matches() || SURE_GROUPS.matcher(ascii).matches()) {
            ascii = ascii.replaceFirst("[.,]0{1,2}$", "").replaceAll("[ '’_]", "");
            ascii = SURE_GROUPS.matcher(ascii(text)).matches() ? ascii.replaceAll("[.,]", "") : ascii;
        } else if (GROUP_OR_FRACTION.matcher(ascii).matches()) {
            if (groupMarks.indexOf(ascii.charAt(ascii.length() - 4)) < 0) {
                throw new BadRow("the count " + Report.quote(text)
                        + " could have a fraction or a thousands separator; write it in digits alone");
            }
            ascii = ascii.replaceAll("[.,]", "");
        }
        long count = whole(ascii);
        if (count == NONE) {
            throw new BadRow(
                    text.isEmpty()
                            ? "the count is empty"
                            : "the count " + Report.quote(text) + " is not a whole number from 0 to 10^12");
        }
        return count;
    }

    /** The product of two counts. An overflow gives the largest long, which the limit on weights then refuses. */
    public static long product(long one, long other) {
        return Math.multiplyHigh(one, other) != 0 || one * other < 0 ? Long.MAX_VALUE : one * other;
    }

    /** A score, which is refused where a comma could mean two things. */
    public static double score(String text) {
        double score = real(text);
        if (Double.isNaN(score)) {
            throw new BadRow("the score " + Report.quote(text) + " is not a number");
        }
        if (text.contains(",") && GROUP_OR_FRACTION.matcher(text).matches()) {
            throw new BadRow("the score " + Report.quote(text)
                    + " could have a decimal comma or a thousands separator; write it with a point, or digits alone");
        }
        return score;
    }

    /** Full-width digits and no-break spaces become plain ones. Text too long for a number becomes empty. */
    private static String ascii(String text) {
        return text.length() > LONGEST ? "" : Unicode.plain(text);
    }
}
