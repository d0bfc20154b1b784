package io.rankstream.formats.internal.source;

import java.text.Normalizer;

/** Normal forms. ASCII is in both already, and so spares the loading of Unicode's tables. */
public final class Unicode {
    private Unicode() {}

    /** NFC: one spelling for each accented letter. */
    public static String composed(String text) {
        return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** NFKC: full-width letters and digits and no-break spaces become plain ones too. */
    public static String plain(String text) {
        return isAscii(text) ? text : Normalizer.normalize(text, Normalizer.Form.NFKC);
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
