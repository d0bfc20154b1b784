package io.rankstream.streams.internal.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.http.Route.Access;
import io.rankstream.streams.internal.http.TestServer.Answer;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds the served description, and the manual, to what the server does. */
class OpenApiTest {
    private static TestServer server;
    private static JsonNode api;
    private static String link;

    @BeforeAll
    static void start(@TempDir Path scratch) {
        server = TestServer.start(scratch);
        Samples.swing("mayor").forEach(server::publish);
        ModelSnapshot last = Samples.swing("mayor").get(Samples.swing("mayor").size() - 1);
        last.setFinal$(true);
        server.publish(last);
        link = server.share("talks", "{\"identity\": \"voter\", \"items\": [\"Ada\", \"Bo\"]}");
        api = server.get("/api/openapi.json").json();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void shouldDescribeExactlyTheRoutesAndWhichAreOpen() {
        List<String> described = new ArrayList<>();
        for (var path : api.get("paths").properties()) {
            for (var operation : path.getValue().properties()) {
                boolean open = operation.getValue().has("security")
                        && operation.getValue().get("security").isEmpty();
                described.add(operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey() + " " + open);
            }
        }

        assertThat(server.web.routes())
                .map(route -> route.method() + " " + route.template() + " " + (route.access() == Access.OPEN))
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void shouldAnswerWithExactlyTheFieldsDescribed() {
        for (Route route : server.web.routes()) {
            if (route.template().equals("/api/events")) {
                continue;
            }
            JsonNode example = operation(route).at("/requestBody/content/application~1json/example");
            Answer answer = server.call(route.method(), path(route), example.toString(), TestServer.holding(link, 1));
            assertThat(operation(route).get("responses").has("" + answer.status()))
                    .as(answer.text())
                    .isTrue();
            if (answer.status() == 204) {
                continue;
            }

            JsonNode response = resolve(operation(route).at("/responses/" + answer.status()));
            String type = answer.header("Content-Type").replaceFirst(";.*", "");
            assertThat(response.path("content").has(type))
                    .as("%s gave %d %s", route, answer.status(), type)
                    .isTrue();
            response.path("headers")
                    .fieldNames()
                    .forEachRemaining(name -> assertThat(answer.header(name)).isNotEmpty());
            if (type.equals(Exchange.JSON)) {
                assertThat(faults(response, answer.json())).as(route.template()).isEmpty();
            }
        }
    }

    @Test
    void shouldReadEveryQueryParameterDescribed() {
        List<String> read = new ArrayList<>();
        for (Route route : server.web.routes()) {
            for (JsonNode parameter : operation(route).path("parameters")) {
                if (resolve(parameter).get("in").asText().equals("query")) {
                    String url =
                            path(route) + "?" + resolve(parameter).get("name").asText() + "=%FF";
                    assertThat(server.get(url).status()).as(url).isEqualTo(400);
                    read.add(url);
                }
            }
        }
        assertThat(read).isNotEmpty();
    }

    @Test
    void shouldDescribeEveryErrorCodeAndNoticeAFieldThatIsNotDescribed() {
        JsonNode error = api.at("/components/responses/error");
        ObjectNode refusal = (ObjectNode) server.get("/nowhere").json();

        assertThat(api.at("/components/schemas/Error/properties/code/enum"))
                .map(JsonNode::asText)
                .containsExactlyElementsOf(
                        Stream.of(Refusal.Code.values()).map(Refusal.Code::id).toList());
        assertThat(faults(error, refusal)).isEmpty();
        assertThat(faults(error, refusal.put("extra", 1))).isNotEmpty();
    }

    @Test
    void shouldListEveryRouteErrorAndMetricInTheManual() throws IOException {
        String manual = Files.readString(Prerequisites.projectRoot().resolve("docs/http.md"));

        server.web
                .routes()
                .forEach(route -> assertThat(manual).contains("`" + route.method() + " " + route.template() + "`"));
        Stream.of(Refusal.Code.values())
                .forEach(code -> assertThat(manual).contains(code.status() + " | `" + code.id() + "`"));
        assertThat(server.get("/metrics").text().lines().filter(line -> line.startsWith("rankstream_")))
                .isNotEmpty()
                .allSatisfy(line -> assertThat(manual).contains(line.replaceFirst("[{ ].*", "")));
    }

    private static String path(Route route) {
        return route.template().replace("{poll}", "mayor").replace("{file}", "live.js");
    }

    private static JsonNode operation(Route route) {
        return api.get("paths").get(route.template()).get(route.method().toLowerCase(Locale.ROOT));
    }

    private static JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? api.at(node.get("$ref").asText().substring(1)) : node;
    }

    /** By an independent validator, with every object closed to fields that it does not list. */
    private static List<?> faults(JsonNode response, JsonNode body) {
        ObjectNode schema = response.at("/content/application~1json/schema").deepCopy();
        schema.putObject("components")
                .set("schemas", api.at("/components/schemas").deepCopy());
        schema.findParents("properties").forEach(object -> ((ObjectNode) object).put("additionalProperties", false));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(body);
    }
}
