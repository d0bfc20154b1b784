package io.rankstream.streams.internal.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.rankstream.streams.fuzzing.Fuzzer;
import io.rankstream.streams.internal.faults.FailureException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A registry file that is damaged is refused at the start, or else is one that the registry can answer from. */
class RegistryFuzzTest {
    private static final String FILE = """
            {'format':2,'schemas':[{'schema':'\\'string\\'','references':[]},
            {'schema':'{}','references':[{'name':'n','subject':'a','version':1}],'schemaType':'JSON'}],
            'subjects':{'a':[1],'b':[1,2]},'levels':{'':'FULL'}}""";

    @Test
    void shouldAnswerFromAMutatedFileOrRefuseIt(@TempDir Path folder) {
        JsonNode schema = JsonNodeFactory.instance.objectNode().put("schema", "\"int\"");

        Fuzzer.ofText(FILE)
                .refusingWith(FailureException.class)
                .refusingWith(RegistryError.class)
                .slowerBy(5)
                .run(bytes -> {
                    RegistryRoutes routes =
                            new RegistryRoutes(new Registry(Files.write(folder.resolve("schemas.json"), bytes)));
                    for (String path : List.of(
                            "subjects", "contexts", "schemas/ids/1", "subjects/b/versions/latest", "config/a")) {
                        assertThat(routes.answer("GET", List.of(path.split("/")), schema))
                                .isNotNull();
                    }
                    assertThat(routes.answer("POST", List.of("compatibility", "subjects", "b", "versions"), schema))
                            .isNotNull();
                });
    }
}
