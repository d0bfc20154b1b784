package io.rankstream.streams.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import kafka.server.KafkaConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** What can be checked of the image and the Compose file with no engine. */
class DockerFilesTest {
    @ParameterizedTest
    @ValueSource(strings = {"rankstream-1", "rankstream-2"})
    void shouldGiveEachInstanceSettingsThatItKnowsAndThatFitTheOtherServices(String instance) throws IOException {
        Map<String, String> environment = new HashMap<>();
        Pattern.compile("(?m)^ENV (\\w+)=(.*)")
                .matcher(read("Dockerfile"))
                .results()
                .forEach(line -> environment.put(line.group(1), line.group(2)));
        environment.putAll(environment(instance));
        StringWriter warnings = new StringWriter();
        PrintWriter out = new PrintWriter(warnings, true);

        Settings settings = new SettingsOptions()
                .load(new Terminal(InputStream.nullInputStream(), out, out, environment), Map.of());

        assertThat(warnings.toString()).isEmpty();
        assertThat(environment("kafka").get("KAFKA_ADVERTISED_LISTENERS"))
                .contains("://" + settings.passThrough("bootstrap.servers").orElseThrow() + ",");
        assertThat(settings.passThrough("schema.registry.url"))
                .hasValue(
                        environment("registry").get("SCHEMA_REGISTRY_LISTENERS").replace("0.0.0.0", "registry"));
        assertThat(settings.get(Setting.HTTP_ALLOWED_HOSTS)).contains(instance);
        assertThat(service(instance).at("/ports/0").asText())
                .matches("127\\.0\\.0\\.1:\\d+:" + settings.get(Setting.HTTP_PORT));
        assertThat(service(instance).at("/volumes/0").asText())
                .isEqualTo(instance + ":" + settings.get(Setting.DATA_DIR));
    }

    @Test
    void shouldGiveTheBrokerSettingsThatKafkaAccepts() throws IOException {
        Properties given = new Properties();
        environment("kafka")
                .forEach((name, value) -> given.put(
                        name.substring("KAFKA_".length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        value));

        KafkaConfig config = KafkaConfig.fromProps(given, false);

        assertThat(config.values().keySet()).containsAll(given.stringPropertyNames());
        assertThat(config.getInt("transaction.state.log.min.isr")).isEqualTo(1);
    }

    private static Map<String, String> environment(String service) throws IOException {
        Map<String, String> environment = new HashMap<>();
        for (var variable : service(service).get("environment").properties()) {
            environment.put(variable.getKey(), variable.getValue().asText());
        }
        return environment;
    }

    private static JsonNode service(String name) throws IOException {
        return new ObjectMapper()
                .valueToTree(new Yaml().load(read("compose.yaml")))
                .get("services")
                .get(name);
    }

    private static String read(String file) throws IOException {
        return Files.readString(Prerequisites.projectRoot().resolve("docker").resolve(file));
    }
}
