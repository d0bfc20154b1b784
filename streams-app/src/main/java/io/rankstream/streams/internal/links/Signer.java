package io.rankstream.streams.internal.links;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Derives texts from a poll's link key, which nobody without the key can guess or trace back. */
public final class Signer {
    static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

    private static final String ALGORITHM = "HmacSHA256";
    private static final int BYTES = 16;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final SecretKeySpec key;

    public Signer(String linkKey) {
        key = new SecretKeySpec(linkKey.getBytes(UTF_8), ALGORITHM);
    }

    /** A new link key, or a new seat: 128 random bits. */
    public static String randomText() {
        byte[] bytes = new byte[BYTES];
        RANDOM.nextBytes(bytes);
        return BASE64.encodeToString(bytes);
    }

    /** Derives 128 bits as text. The purpose keeps a text that is derived for one use from serving for another. */
    String sign(String purpose, String text) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return BASE64.encodeToString(Arrays.copyOf(mac.doFinal((purpose + ":" + text).getBytes(UTF_8)), BYTES));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has " + ALGORITHM, e);
        }
    }
}
