package io.rankstream.streams.internal.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.report.DashboardFiles;
import java.io.IOException;
import org.apache.avro.Schema;

/** The API's description: {@code openapi.json}, with the snapshot's schemas added from Avro's so that they agree. */
final class OpenApi {
    private OpenApi() {}

    static String text() throws IOException {
        ObjectNode api = (ObjectNode)
                new ObjectMapper().readTree(DashboardFiles.find("openapi.json").orElseThrow());
        ObjectNode named = api.withObject("/components/schemas");
        describe(ModelSnapshot.getClassSchema(), named);
        return api.toPrettyString();
    }

    private static ObjectNode describe(Schema avro, ObjectNode named) {
        ObjectNode json = named.objectNode();
        switch (avro.getType()) {
            case RECORD -> {
                named.set(avro.getName(), describeRecord(avro, named));
                json.put("$ref", "#/components/schemas/" + avro.getName());
            }
            case UNION -> {
                ArrayNode choices = json.putArray("anyOf");
                avro.getTypes().forEach(choice -> choices.add(describe(choice, named)));
            }
            case ARRAY -> json.put("type", "array").set("items", describe(avro.getElementType(), named));
            case INT -> json.put("type", "integer");
            case LONG -> json.put("type", "integer").put("format", "int64");
            case DOUBLE -> json.put("type", "number");
            case STRING, BOOLEAN, NULL -> json.put("type", avro.getType().getName());
            default -> throw new IllegalStateException("a snapshot has no " + avro.getType());
        }
        return json;
    }

    private static ObjectNode describeRecord(Schema avro, ObjectNode named) {
        ObjectNode json = named.objectNode().put("type", "object");
        for (Schema.Field field : avro.getFields()) {
            ObjectNode property = describe(field.schema(), named);
            if (field.doc() != null) {
                property.put("description", field.doc());
            }
            json.withArrayProperty("required").add(field.name());
            json.withObjectProperty("properties").set(field.name(), property);
        }
        return json;
    }
}
