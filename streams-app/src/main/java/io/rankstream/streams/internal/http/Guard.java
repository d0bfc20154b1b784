package io.rankstream.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.http.Refusal.Code;
import io.rankstream.streams.internal.http.Route.Access;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Decides who may ask: the token for clients, and the Host and Origin checks for pages on other sites. */
final class Guard {
    /** Another site can point its own host name at this server, but it cannot make an IP address its origin. */
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

    private static final String BEARER = "Bearer ";

    private final String host;
    private final Set<String> allowedHosts;
    private final Optional<String> token;
    private final boolean guardsReads;

    /** Throws {@link UserException} for settings that would leave the server open by mistake. */
    Guard(Settings settings) {
        host = settings.get(Setting.HTTP_HOST).toLowerCase(Locale.ROOT);
        allowedHosts = Stream.concat(
                        settings.get(Setting.HTTP_ALLOWED_HOSTS).stream(),
                        settings.get(Setting.HTTP_PUBLIC_URL).map(url -> url.split("/", -1)[2]).stream())
                .map(Guard::withoutPort)
                .collect(Collectors.toUnmodifiableSet());
        token = settings.get(Setting.HTTP_TOKEN);
        guardsReads = settings.get(Setting.HTTP_TOKEN_GUARDS).equals("all");
        if (!token.orElse("").matches("[!-~]*")) {
            throw new UserException("http.token must be printable ASCII with no spaces, to fit in a header");
        }
        if (token.isEmpty() && guardsReads) {
            throw new UserException("http.token.guards is 'all', but there is no http.token");
        }
        if (!address().isLoopbackAddress() && token.isEmpty()) {
            throw new UserException("http.host is " + host + ", which other machines can reach, so it needs an "
                    + "http.token; set RANKSTREAM_HTTP_TOKEN to a long random secret");
        }
    }

    InetAddress address() {
        try {
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new UserException("http.host cannot be '" + host + "': it is no address or known name", e);
        }
    }

    boolean needsToken(Access access) {
        return access == Access.WRITE ? token.isPresent() : access == Access.READ && guardsReads;
    }

    void checkHost(Exchange exchange) {
        // Every browser sends Host; an HTTP/1.0 health check may not.
        String name = withoutPort(exchange.header("Host").orElse(host));
        boolean known = name.equals("localhost") || name.equals(host) || allowedHosts.contains(name);
        if (!known && !allowedHosts.contains("*") && !ADDRESS.matcher(name).matches()) {
            throw new Refusal(
                    Code.FORBIDDEN,
                    "the Host '" + name + "' is not allowed; if it is yours, add it to http.allowed.hosts");
        }
    }

    void admit(Exchange exchange, Access access) {
        if (access != Access.OPEN) {
            exchange.header("Origin").ifPresent(origin -> checkOrigin(origin, exchange));
        }
        if (needsToken(access)) {
            checkToken(exchange.header("Authorization").orElse(""));
        }
    }

    /** Whether a request has the token, even on a route that needs none. It is false if the server has no token. */
    boolean hasToken(Exchange exchange) {
        return exchange.header("Authorization")
                .filter(Guard::isBearer)
                .filter(this::isToken)
                .isPresent();
    }

    private void checkOrigin(String origin, Exchange exchange) {
        String authority = origin.replaceFirst("^https?://", "");
        // A proxy that rewrites Host leaves its public name in Origin alone.
        if (!authority.equalsIgnoreCase(exchange.header("Host").orElse(""))
                && !allowedHosts.contains(withoutPort(authority))) {
            throw new Refusal(
                    Code.FORBIDDEN,
                    "a page on " + origin
                            + " may not use this API; if that is this server's public name, add it to http.allowed.hosts");
        }
    }

    private void checkToken(String authorization) {
        if (!isBearer(authorization)) {
            throw new Refusal(Code.UNAUTHORIZED, "this needs the http.token, sent as 'Authorization: Bearer TOKEN'");
        }
        if (!isToken(authorization)) {
            throw new Refusal(Code.UNAUTHORIZED, "the token is not this server's http.token");
        }
    }

    private boolean isToken(String authorization) {
        byte[] given = authorization.substring(BEARER.length()).strip().getBytes(UTF_8);
        return token.isPresent() && MessageDigest.isEqual(given, token.get().getBytes(UTF_8));
    }

    private static boolean isBearer(String authorization) {
        return authorization.regionMatches(true, 0, BEARER, 0, BEARER.length());
    }

    private static String withoutPort(String authority) {
        return authority.toLowerCase(Locale.ROOT).replaceFirst(":\\d*$", "");
    }
}
