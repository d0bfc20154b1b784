package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.rankstream.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Follows each guide in docs/guides as a reader would, with the built jar and an empty folder. Every {@code sh} block is
 * run, and must print what the {@code text} block after it shows, or nothing if there is no such block.
 */
class GuidesIT {
    private static final Pattern STEP = Pattern.compile("```sh\n([^`]*)```\n(?:\n```text\n([^`]*)```\n)?");

    /** These commands change nothing, so they can be repeated until the service has caught up. */
    private static final Pattern READS = Pattern.compile("(\\./rankstream (watch|poll show)|curl -s -H 'Accept:) .*\n");

    /** The JVM's notices and the service's log depend on the machine and its load. */
    private static final Pattern NOISE = Pattern.compile("(WARNING:|Picked up|\\S+Z (info|warn|error)) .*");

    /** The ports that the guides name. The test takes free ports in their place. */
    private enum Port {
        HTTP(8080, "Dashboard"),
        EMBEDDED_KAFKA(9092, "Kafka"),
        EMBEDDED_REGISTRY(8081, "Registry");

        private final int usual;
        private final String label;

        Port(int usual, String label) {
            this.usual = usual;
            this.label = label;
        }
    }

    private record Step(String commands, String shown) {}

    /** The guides run side by side, because each spends much of its time waiting for its service. */
    @TestFactory
    List<DynamicTest> shouldPrintWhatEachGuideShows() throws IOException {
        Prerequisites.program("sh");
        Prerequisites.program("curl");
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> guides = Files.list(Prerequisites.projectRoot().resolve("docs/guides"))) {
            for (Path guide : guides.sorted().toList()) {
                FutureTask<Void> walk = new FutureTask<>(() -> {
                    follow(guide);
                    return null;
                });
                new Thread(walk).start();
                tests.add(dynamicTest(guide.getFileName().toString(), walk::get));
            }
        }
        assertThat(tests).isNotEmpty();
        return tests;
    }

    private static void follow(Path guide) throws IOException {
        String page = Files.readString(guide);
        List<Step> steps = STEP.matcher(page)
                .results()
                .map(found -> new Step(found.group(1), Objects.toString(found.group(2), "")))
                .toList();
        assertThat(steps).isNotEmpty();
        assertThat(STEP.matcher(page).replaceAll(""))
                .as("the text outside the steps, in which a block would go unchecked")
                .doesNotContain("```");
        try (Shell shell = new Shell()) {
            for (Step step : steps) {
                if (step.commands().startsWith("./rankstream serve")) {
                    check(step, shell.serve(step.commands()));
                } else if (READS.matcher(step.commands()).matches()) {
                    Site.await().untilAsserted(() -> check(step, shell.run(step.commands())));
                } else {
                    check(step, shell.run(step.commands()));
                }
            }
        }
    }

    private static void check(Step step, String output) {
        String printed = output.lines()
                .filter(NOISE.asMatchPredicate().negate())
                .map(line -> line + "\n")
                .collect(Collectors.joining());
        String expected = step.shown().lines().map(GuidesIT::pattern).collect(Collectors.joining());
        assertThat(printed)
                .withFailMessage("%s%nprinted:%n%s%nbut the guide shows:%n%s", step.commands(), output, step.shown())
                .matches(expected);
    }

    /** An ellipsis stands for any number of lines if it is alone on its line, and otherwise for part of a line. */
    private static String pattern(String line) {
        return line.equals("…")
                ? "(?:.*\n)*"
                : Stream.of(line.split("…", -1)).map(Pattern::quote).collect(Collectors.joining(".*", "", "\n"));
    }

    /** An empty folder in which {@code ./rankstream} runs the built jar, and the service that was started there. */
    private static final class Shell implements AutoCloseable {
        private final Path folder = TestCluster.folder("guide");
        private final Map<Port, Integer> ports = new EnumMap<>(Port.class);
        private final List<Child> services = new ArrayList<>();

        Shell() throws IOException {
            String java =
                    Jvm.command(Child.JAR, folder).stream().map(Shell::quoted).collect(Collectors.joining(" "));
            Path launcher = Files.writeString(
                    folder.resolve("rankstream"),
                    "#!/bin/sh\nexec %s -jar %s \"$@\"\n".formatted(java, quoted(Child.JAR.toAbsolutePath())));
            assertThat(launcher.toFile().setExecutable(true)).isTrue();
        }

        /** Starts the service, and returns what it has printed by the time that it is ready. */
        String serve(String command) throws IOException {
            Child service = start("exec " + command);
            services.add(service);
            service.awaitOutput("Ready\\..*\n");
            for (Port port : Port.values()) {
                ports.put(port, Integer.valueOf(service.awaitOutput(port.label + " +\\S+:(\\d+)")));
            }
            return withUsualPorts(service.output());
        }

        String run(String commands) throws IOException {
            return withUsualPorts(start(commands).awaitSuccess());
        }

        /** Setting the host keeps even {@code serve --lan} on loopback. Until the service has started, each port is 0. */
        private Child start(String commands) throws IOException {
            String script =
                    "cd " + quoted(folder) + "\nexport no_proxy='*' RANKSTREAM_HTTP_HOST=127.0.0.1\n" + commands;
            for (Port port : Port.values()) {
                int taken = ports.getOrDefault(port, 0);
                script = "export RANKSTREAM_" + port + "_PORT=" + taken + "\n"
                        + script.replace(":" + port.usual, ":" + taken);
            }
            Path file = Files.writeString(Files.createTempFile(folder, "step", ".sh"), script);
            return Child.of("sh", "-e", file.toString());
        }

        private String withUsualPorts(String output) {
            String text = output;
            for (var port : ports.entrySet()) {
                text = text.replace("127.0.0.1:" + port.getValue(), "127.0.0.1:" + port.getKey().usual);
            }
            return text;
        }

        private static String quoted(Object word) {
            return "'" + word.toString().replace("'", "'\\''") + "'";
        }

        @Override
        public void close() {
            services.forEach(Child::close);
        }
    }
}
