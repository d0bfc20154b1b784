package io.rankstream.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.RetriableException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrySecurityTest {
    private static final String REGISTER = "POST /subjects/votes-value/versions";
    private static final String PASSWORD = "s3cret-store";

    /** The base64 is of {@code ada:s3cret@1}. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Basic YWRhOnMzY3JldEAx | ada:s3cret%401@ | x=y
            Basic YWRhOnMzY3JldEAx | `` | basic.auth.credentials.source=USER_INFO, basic.auth.user.info=ada:s3cret@1
            Basic YWRhOnMzY3JldEAx | `` | schema.registry.basic.auth.user.info=ada:s3cret@1
            Basic YWRhOnMzY3JldEAx | `` | basic.auth.credentials.source=SASL_INHERIT, sasl.jaas.config=M required username='ada' password="s3cret@1";
            Bearer s3cret          | `` | bearer.auth.credentials.source=STATIC_TOKEN, bearer.auth.token=s3cret
            """)
    void shouldSendCredentialsAndKeepThemOutOfMessages(String header, String userInUrl, String settings)
            throws IOException {
        try (ScriptedRegistry registry = new ScriptedRegistry()) {
            registry.on(REGISTER, 401, Map.of("message", "s3cret is wrong"));
            Map<String, String> config = parse(settings);
            config.put("schema.registry.url", "http://" + userInUrl + registry.address());

            assertThatExceptionOfType(RetriableException.class)
                    .isThrownBy(() -> write(config))
                    .withMessageContaining("401")
                    .withMessageNotContaining("s3cret");
            assertThat(registry.requests.get(0).headers().get("Authorization")).containsExactly(header);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            must look like | schema.registry.url=ada:s3cret@localhost:8081
            must look like | schema.registry.url=http://ada:s3cret/1@localhost
            valid URL      | schema.registry.url=http://ada:s3cret 1@localhost
            not both       | schema.registry.url=http://localhost, basic.auth.user.info=a:s3cret, bearer.auth.token=s3cret
            printable      | schema.registry.url=http://localhost, bearer.auth.token=s3cret 1
            must be set    | schema.registry.url=http://localhost, basic.auth.credentials.source=USER_INFO
            """)
    void shouldRefuseBadSettingsWithoutRepeatingASecret(String cause, String settings) {
        assertThatExceptionOfType(ConfigException.class)
                .isThrownBy(() -> new RankingEventSerde().configure(parse(settings), false))
                .withMessageContaining(cause)
                .withMessageNotContaining("s3cret");
    }

    @Test
    void shouldSpeakMutualTlsAndTrustOnlyWhatItIsTold(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("keys.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "test",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=test",
                        "-ext",
                        "san=dns:localhost",
                        "-keystore",
                        file.toString(),
                        "-storepass",
                        PASSWORD)
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        String pem = "-----BEGIN CERTIFICATE-----\n"
                + Base64.getEncoder().encodeToString(keys.getCertificate("test").getEncoded())
                + "\n-----END CERTIFICATE-----";

        try (ScriptedRegistry registry = new ScriptedRegistry(demandingCertificates(keys))) {
            registry.on(REGISTER, 200, Map.of("id", 1));
            Map<String, String> config = new HashMap<>();
            config.put("schema.registry.url", "https://" + registry.address().replace("127.0.0.1", "localhost"));
            assertThatExceptionOfType(RetriableException.class)
                    .as("an unknown server")
                    .isThrownBy(() -> write(config));

            config.put("schema.registry.ssl.truststore.type", "PEM");
            config.put("schema.registry.ssl.truststore.certificates", pem);
            assertThatExceptionOfType(RetriableException.class)
                    .as("an unknown client")
                    .isThrownBy(() -> write(config));

            config.put("schema.registry.ssl.keystore.type", "PKCS12");
            config.put("schema.registry.ssl.keystore.location", file.toString());
            config.put("schema.registry.ssl.keystore.password", PASSWORD);
            assertThat(write(config)).startsWith(0, 0, 0, 0, 1);

            config.put("schema.registry.url", "https://" + registry.address());
            assertThatExceptionOfType(RetriableException.class)
                    .as("another host name")
                    .isThrownBy(() -> write(config));

            config.put("schema.registry.ssl.endpoint.identification.algorithm", "");
            assertThat(write(config)).startsWith(0, 0, 0, 0, 1);
        }
    }

    private static HttpsServer demandingCertificates(KeyStore keys) throws Exception {
        KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
        own.init(keys, PASSWORD.toCharArray());
        TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
        trusted.init(keys);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
        HttpsServer server = HttpsServer.create(ScriptedRegistry.ANY_PORT, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(context) {
            @Override
            public void configure(HttpsParameters parameters) {
                SSLParameters demanding = context.getDefaultSSLParameters();
                demanding.setNeedClientAuth(true);
                parameters.setSSLParameters(demanding);
            }
        });
        return server;
    }

    private static byte[] write(Map<String, String> config) {
        RankingEventSerde serde = new RankingEventSerde();
        serde.configure(config, false);
        return serde.serialize("votes", new RankingEvent("p", List.of(), 1L, null));
    }

    private static Map<String, String> parse(String settings) {
        Map<String, String> config = new HashMap<>();
        for (String setting : settings.split(", ")) {
            config.put(setting.split("=", 2)[0], setting.split("=", 2)[1]);
        }
        return config;
    }
}
