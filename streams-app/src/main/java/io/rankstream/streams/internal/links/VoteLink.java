package io.rankstream.streams.internal.links;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.estimator.internal.names.Names;
import java.net.URLEncoder;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The right to vote in one poll. Its token goes in a URL's fragment, which a browser sends to no server or referrer.
 * Links that were handed out must go on working, so the layout is fixed.
 *
 * <pre>
 * for everybody: the poll's name in base64url . the signature of the name
 * personal:      the poll's name in base64url . a random seat . the signature of both
 * </pre>
 */
public final class VoteLink {
    public static final int MOST_AT_ONCE = 10_000;

    private static final Pattern TOKEN = Pattern.compile("([\\w-]{2,342})(?:\\.([\\w-]{22}))?\\.[\\w-]{22}");

    private final String poll;
    private final String seat;
    private final String token;

    private VoteLink(String poll, String seat, String token) {
        this.poll = poll;
        this.seat = seat;
        this.token = token;
    }

    /** The link for everybody, which is always the same, or that many personal links, which are always new. */
    public static List<VoteLink> issue(String poll, Signer signer, OptionalInt voters) {
        Stream<String> seats = voters.isEmpty()
                ? Stream.of("")
                : Stream.generate(Signer::randomText).limit(voters.getAsInt());
        return seats.map(seat -> sign(poll, seat, signer)).toList();
    }

    /** Reads a token without checking its signature. The result is empty for text that is not laid out as a token. */
    public static Optional<VoteLink> parse(String token) {
        Matcher parts = TOKEN.matcher(token);
        if (!parts.matches()) {
            return Optional.empty();
        }
        try {
            String poll = Names.poll(new String(Base64.getUrlDecoder().decode(parts.group(1)), UTF_8));
            return Optional.of(new VoteLink(poll, Objects.toString(parts.group(2), ""), token));
        } catch (IllegalArgumentException noName) {
            return Optional.empty();
        }
    }

    public String poll() {
        return poll;
    }

    public boolean isPersonal() {
        return !seat.isEmpty();
    }

    public boolean isSignedBy(Signer signer) {
        return MessageDigest.isEqual(
                token.getBytes(UTF_8), sign(poll, seat, signer).token.getBytes(UTF_8));
    }

    /**
     * The voter that the link's holder counts as. It is derived from a personal link's seat, or else from the browser, so
     * that one holder cannot pose as another, and whoever hands out the links cannot match them to ballots without the key.
     */
    public String voter(Signer signer, String browser) {
        return isPersonal() ? signer.sign("seat", seat) : signer.sign("browser", browser);
    }

    /** {@code server} has no slash at its end. */
    public String url(String server) {
        return server + "/vote#" + token;
    }

    /** The poll's wall, showing this link's QR code. */
    public String wallUrl(String server) {
        return server + "/wall#poll=" + URLEncoder.encode(poll, UTF_8) + "&link=" + token;
    }

    private static VoteLink sign(String poll, String seat, Signer signer) {
        String signed = Signer.BASE64.encodeToString(poll.getBytes(UTF_8)) + (seat.isEmpty() ? "" : "." + seat);
        return new VoteLink(poll, seat, signed + "." + signer.sign("link", signed));
    }
}
