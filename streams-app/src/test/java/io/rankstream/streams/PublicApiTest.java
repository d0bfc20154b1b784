package io.rankstream.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.rankstream.estimator.Estimator;
import io.rankstream.schemas.RankingEvent;
import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds each published module to its {@code api.txt}, so that neither a break nor a new promise goes unseen. */
class PublicApiTest {
    private static final String UPDATE =
            "mvn -q -Dquick test -Dtest=PublicApiTest -Dsurefire.failIfNoSpecifiedTests=false -Dapi.update";

    static Stream<Arguments> modules() {
        return Stream.of(
                arguments("estimator", Estimator.class),
                arguments("schemas", RankingEvent.class),
                arguments("streams-app", Rankstream.class));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void shouldPromiseWhatItsFileLists(String module, Class<?> member) throws Exception {
        List<String> api = api(member);
        Path file = Prerequisites.projectRoot().resolve(module).resolve("api.txt");
        if (Boolean.getBoolean("api.update")) {
            Files.writeString(file, String.join("\n", api) + "\n");
        }

        assertThat(file)
                .as("%s's public API. If the change is meant, run: %s", module, UPDATE)
                .hasContent(String.join("\n", api));
    }

    @ParameterizedTest
    @MethodSource("modules")
    void shouldShowNoInternalTypeInASignature(String module, Class<?> member) throws Exception {
        assertThat(api(member)).as(module).isNotEmpty().noneMatch(line -> line.contains(".internal."));
    }

    /** A log configuration or a service file would act on the user's whole app. */
    @ParameterizedTest
    @MethodSource("modules")
    void shouldKeepEveryFileInsideItsOwnPackage(String module, Class<?> member) throws Exception {
        assertThat(files(member))
                .as(module)
                .filteredOn(name -> !name.matches("META-INF/(MANIFEST\\.MF|maven/.*)"))
                .isNotEmpty()
                .allMatch(name -> name.startsWith(member.getPackageName().replace('.', '/') + "/"));
    }

    private static List<String> api(Class<?> member) throws IOException, URISyntaxException, ClassNotFoundException {
        List<String> lines = new ArrayList<>();
        for (String file : files(member)) {
            if (file.endsWith(".class") && !file.contains("/internal/")) {
                String name = file.replaceFirst("\\.class$", "").replace('/', '.');
                Class<?> type = Class.forName(name, false, member.getClassLoader());
                if (Signatures.isVisible(type)) {
                    Signatures.of(type).forEach(lines::add);
                }
            }
        }
        return lines;
    }

    /** Maven gives another module as a folder or as a jar, by how far the build goes. */
    private static List<String> files(Class<?> member) throws IOException, URISyntaxException {
        Path place = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        if (Files.isDirectory(place)) {
            return filesUnder(place);
        }
        try (FileSystem jar = FileSystems.newFileSystem(place)) {
            return filesUnder(jar.getPath("/"));
        }
    }

    private static List<String> filesUnder(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isRegularFile)
                    .map(path -> root.relativize(path).toString().replace('\\', '/'))
                    .sorted((a, b) -> a.replace(".class", "").compareTo(b.replace(".class", "")))
                    .toList();
        }
    }
}
