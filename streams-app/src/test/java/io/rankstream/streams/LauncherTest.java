package io.rankstream.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code rankstream} script, in an empty checkout, with stand-ins for Maven and Java. */
class LauncherTest {
    private static final String MAIN = "io.rankstream.streams.internal.cli.Main";
    private static final String MAVEN = """
            echo "$*" >>builds
            sleep "${BUILD_SECONDS:-0}"
            echo built >streams-app/target/rankstream.jar
            """;
    /** Prints its arguments, one a line. */
    private static final String JAVA = """
            case $1 in
              -version) echo "openjdk version \\"${VERSION:-17.0.15}\\" 2025-04-15" >&2 ;;
              -XX:ArchiveClassesAtExit=*) cat >"${1#*=}" ;;
              *) printf '%s\\n' "$@"; exit "${STATUS:-0}" ;;
            esac
            """;

    @TempDir
    private Path folder;

    private final Map<String, String> environment = new HashMap<>();
    private Path root;
    private Path jar;
    private Path launcher;

    private record Started(Process process, Path out, Path err) {
        Ended end() throws IOException, InterruptedException {
            try {
                assertThat(process.waitFor(1, TimeUnit.MINUTES)).as("it ends").isTrue();
                return new Ended(process.exitValue(), Files.readAllLines(out), Files.readString(err));
            } finally {
                process.destroyForcibly();
            }
        }
    }

    private record Ended(int status, List<String> javaArguments, String err) {}

    @BeforeEach
    void layOut() throws IOException {
        root = folder.resolve("my checkout");
        jar = root.resolve("streams-app/target/rankstream.jar");
        for (String module : List.of("schemas", "estimator", "formats", "streams-app")) {
            Files.createDirectories(root.resolve(module + "/src/main"));
            Files.createFile(root.resolve(module + "/pom.xml"));
        }
        Files.createFile(root.resolve("pom.xml"));
        launcher = Files.copy(Prerequisites.projectRoot().resolve("rankstream"), root.resolve("rankstream"));
        standIn("mvn", MAVEN);
        standIn("java", JAVA);
        environment.put("PATH", folder.resolve("my jdk/bin") + ":" + System.getenv("PATH"));
        environment.put("JAVA_HOME", folder.resolve("my jdk").toString());
    }

    @Test
    void shouldBuildOnceAndHandOnArgumentsAndStatus() throws Exception {
        Ended first = start("--version").end();
        environment.putAll(Map.of("STATUS", "2", "JAVA_OPTS", "-Xmx1g  -Da=*", "EXTRA_CLASSPATH", "more jars/*"));
        Ended second = start("fit", "my votes.csv", "").end();

        assertThat(first.err()).startsWith("Building Rankstream.").hasLineCount(1);
        assertThat(builds()).singleElement().asString().contains("-Dmaven.test.skip");
        assertThat(second.err()).isEmpty();
        assertThat(second.status()).isEqualTo(2);
        assertThat(second.javaArguments())
                .anyMatch(argument -> argument.startsWith("-XX:SharedArchiveFile=" + jar.getParent()))
                .containsSequence("-Xmx1g", "-Da=*")
                .endsWith("-cp", jar + ":more jars/*", MAIN, "fit", "my votes.csv", "");
    }

    @Test
    void shouldBuildAgainWhenASourceIsNewerThanTheJar() throws Exception {
        start().end();
        Path source = Files.createFile(root.resolve("estimator/src/main/New.java"));
        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(5)));
        start().end();

        assertThat(builds()).hasSize(2);
    }

    @Test
    void shouldFindItsCheckoutThroughALink() throws Exception {
        launcher = Files.createSymbolicLink(folder.resolve("link"), folder.relativize(launcher));

        assertThat(start().end().javaArguments()).endsWith(jar.toString(), MAIN);
    }

    @Test
    void shouldBuildOnceForTwoLaunchersInOnePipeline() throws Exception {
        environment.put("BUILD_SECONDS", "0.5");
        Started one = start();
        Started other = start();

        assertThat(List.of(one.end(), other.end()))
                .allMatch(ended -> ended.javaArguments().contains(MAIN));
        assertThat(builds()).hasSize(1);
    }

    @Test
    void shouldNotRunWhatAKilledBuildLeft() throws Exception {
        standIn("mvn", "echo half >streams-app/target/rankstream.jar; kill -9 $(readlink streams-app/target/building)");
        assertThat(start().end().javaArguments()).isEmpty();
        assertThat(jar).hasContent("half");
        standIn("mvn", MAVEN);

        assertThat(start().end().status()).isZero();
        assertThat(jar).hasContent("built");
    }

    @Test
    void shouldShowTheFirstErrorsOfAFailedBuildAndNameItsLog() throws Exception {
        standIn("mvn", MAVEN + "seq -f '[ERROR] fault %g' 20000; exit 1");

        Ended ended = start().end();

        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.err())
                .contains("[ERROR] fault 1\n", jar.resolveSibling("build.log").toString())
                .hasLineCount(10);
        assertThat(jar).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8.0", "11.0.27", "16"})
    void shouldSayThatJavaIsTooOld(String version) throws Exception {
        environment.put("VERSION", version);

        Ended ended = start().end();

        assertThat(ended.status()).isEqualTo(1);
        assertThat(ended.err()).contains("is Java " + version, "17 or later");
    }

    @Test
    void shouldSayThatThereIsNoJava() throws Exception {
        environment.put("JAVA_HOME", folder.toString());

        assertThat(start().end().err()).contains("there is no '" + folder.resolve("bin/java"));
    }

    private void standIn(String name, String script) throws IOException {
        Path file = Files.createDirectories(folder.resolve("my jdk/bin")).resolve(name);
        Files.writeString(file, "#!/bin/sh\n" + script);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(root.resolve("builds"));
    }

    private Started start(String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(Prerequisites.program("bash").toString(), launcher.toString()));
        command.addAll(List.of(arguments));
        Path out = Files.createTempFile(folder, "out", "");
        Path err = Files.createTempFile(folder, "err", "");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        return new Started(builder.start(), out, err);
    }
}
