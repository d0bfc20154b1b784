package io.rankstream.schemas.internal;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** Where the registry is and how to be let in, from Confluent's keys. No message here holds a secret. */
final class RegistryAccess {
    private static final String URL = "schema.registry.url";
    private static final String PREFIX = "schema.registry.";

    private final Map<String, ?> config;
    private final List<Address> addresses;
    private final Map<String, String> headers = new HashMap<>();
    private final @Nullable SSLSocketFactory tls;
    private final int connectMillis;
    private final int readMillis;

    /** A base URL, apart from any user and password that it came with. */
    record Address(String base, @Nullable String userInfo) {
        @Override
        public String toString() {
            return base;
        }
    }

    RegistryAccess(Map<String, ?> config) {
        this.config = config;
        addresses = Arrays.stream(required(URL).split(","))
                .map(url -> address(url.strip()))
                .toList();
        tls = socketFactory();
        connectMillis = millis("http.connect.timeout.ms");
        readMillis = millis("http.read.timeout.ms");
        String userInfo = userInfo();
        String token = token();
        if (!userInfo.isEmpty() && !token.isEmpty()) {
            throw new ConfigException("give the schema registry basic or bearer credentials, not both");
        }
        putHeader("Authorization", userInfo.isEmpty() ? token : basic(userInfo));
        putHeader("target-sr-cluster", text("bearer.auth.logical.cluster"));
        putHeader("Confluent-Identity-Pool-Id", text("bearer.auth.identity.pool.id"));
    }

    List<Address> addresses() {
        return addresses;
    }

    HttpURLConnection open(Address address, String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(address.base() + path).toURL().openConnection();
        connection.setConnectTimeout(connectMillis);
        connection.setReadTimeout(readMillis);
        // A redirect would carry the credentials to a host that the user never named.
        connection.setInstanceFollowRedirects(false);
        if (address.userInfo() != null) {
            connection.setRequestProperty("Authorization", basic(address.userInfo()));
        }
        headers.forEach(connection::setRequestProperty);
        if (connection instanceof HttpsURLConnection secure && tls != null) {
            secure.setSSLSocketFactory(tls);
            if ("".equals(config.get(PREFIX + "ssl.endpoint.identification.algorithm"))) {
                secure.setHostnameVerifier((host, session) -> true);
            }
        }
        return connection;
    }

    private static Address address(String url) {
        try {
            String authority = new URI(url).getAuthority();
            if (authority != null && url.matches("https?://[^?#]+")) {
                int at = authority.lastIndexOf('@');
                String base = url.replaceFirst("//[^/]*@", "//").replaceFirst("/+$", "");
                if (base.indexOf('@') < 0) {
                    return new Address(base, at < 0 ? null : authority.substring(0, at));
                }
            }
        } catch (URISyntaxException e) {
            // Its message repeats the URL, password and all.
            throw new ConfigException(URL + " is not a valid URL: " + e.getReason());
        }
        throw new ConfigException(URL + " must look like http://HOST:PORT or https://HOST:PORT");
    }

    private String userInfo() {
        return switch (text("basic.auth.credentials.source")) {
            case "" -> text("basic.auth.user.info");
            case "URL" -> "";
            case "USER_INFO" -> required("basic.auth.user.info");
            case "SASL_INHERIT" -> jaasOption("username") + ":" + jaasOption("password");
            default ->
                throw new ConfigException("basic.auth.credentials.source must be URL, USER_INFO or SASL_INHERIT");
        };
    }

    private String token() {
        String source = text("bearer.auth.credentials.source");
        if (!source.isEmpty() && !source.equals("STATIC_TOKEN")) {
            throw new ConfigException(
                    "bearer.auth.credentials.source must be STATIC_TOKEN; for the others, use Confluent's own serde");
        }
        String token = source.isEmpty() ? text("bearer.auth.token") : required("bearer.auth.token");
        if (!token.matches("\\p{Graph}*")) {
            throw new ConfigException("bearer.auth.token must be printable ASCII with no spaces");
        }
        return token.isEmpty() ? "" : "Bearer " + token;
    }

    private String jaasOption(String name) {
        Matcher option = Pattern.compile("\\b" + name + "\\s*=\\s*(?:([\"'])(.*?)(?<!\\\\)\\1|([^\\s;]+))")
                .matcher(required("sasl.jaas.config"));
        if (!option.find()) {
            throw new ConfigException("SASL_INHERIT needs a " + name + " in sasl.jaas.config");
        }
        return option.group(2) == null ? option.group(3) : option.group(2).replaceAll("\\\\(.)", "$1");
    }

    /** Kafka's own loader, so that every kind of store that works for the broker works here. */
    private @Nullable SSLSocketFactory socketFactory() {
        Map<String, Object> ssl = new HashMap<>();
        config.forEach((key, value) -> {
            if (key.startsWith(PREFIX + "ssl.")) {
                ssl.put(key.substring(PREFIX.length()), value);
            }
        });
        if (ssl.isEmpty()) {
            return null;
        }
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
            return factory.sslContext().getSocketFactory();
        } catch (KafkaException e) {
            throw new ConfigException("cannot use the " + PREFIX + "ssl settings: " + e.getMessage());
        }
    }

    private int millis(String key) {
        return text(key).isEmpty() ? 10_000 : (Integer) ConfigDef.parseType(key, text(key), ConfigDef.Type.INT);
    }

    private void putHeader(String name, String value) {
        if (!value.isEmpty()) {
            headers.put(name, value);
        }
    }

    private static String basic(String userInfo) {
        return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(StandardCharsets.UTF_8));
    }

    private String required(String key) {
        if (text(key).isEmpty()) {
            throw new ConfigException(key + " must be set");
        }
        return text(key);
    }

    /** Confluent takes its keys with or without its prefix. */
    private String text(String key) {
        Object value = config.containsKey(key) ? config.get(key) : config.get(PREFIX + key);
        if (value instanceof List<?> list) {
            return String.join(",", list.stream().map(String::valueOf).toList());
        }
        return value == null ? "" : (value instanceof Password secret ? secret.value() : value.toString()).strip();
    }
}
