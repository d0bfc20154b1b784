package io.rankstream.formats.internal.source;

import java.text.Normalizer;

/** Normal forms. ASCII is in both already, and so spares the loading of Unicode's tables. */
public final class Unicode {
    private Unicode() {}

    /** NFC, with plain spaces for no-break ones: one spelling for what looks alike. */
    public static String composed(String text) {
        return isAscii(text)
                ? text
                : Normalizer.normalize(text, Normalizer.Form.NFC)
                        .replace('\u00A0', ' ')
                        .replace('\u202F', ' ')
                        .replace('\u2007', ' ');
    }

    /** NFKC: full-width letters and digits and no-break spaces become plain ones too. */
    public static String plain(String text) {
        return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFKC);
    }

    /** As {@link #plain}, and without accents. */
    public static String unaccented(String text) {
        return isAscii(text)
                ? text
                : plain(Normalizer.normalize(text, Normalizer.Form.NFKD).replaceAll("[\\u0300-\\u036F]", ""));
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0x7F) {
                return false;
            }
        }
        return true;
    }
}
