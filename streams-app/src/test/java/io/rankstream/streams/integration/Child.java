package io.rankstream.streams.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A real process, with both its output streams in one file. */
final class Child implements AutoCloseable {
    static final Path JAR = Path.of("target", "rankstream.jar");
    static final Path TEST_CLASSES = Path.of("target", "test-classes");
    static final List<String> FREE_PORTS =
            List.of("--set=http.port=0", "--set=embedded.kafka.port=0", "--set=embedded.registry.port=0");

    private static final HttpClient HTTP = HttpClient.newHttpClient();

    private final Process process;
    private final Path log;
    private volatile String url;

    private Child(List<String> command, Path log) {
        this.log = log;
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("RANKSTREAM_"));
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Child of(String... command) {
        return new Child(List.of(command), TestCluster.folder("process").resolve("output.log"));
    }

    /** The built jar. */
    static Child rankstream(String... args) {
        return rankstream(JAR, args);
    }

    /** The jar of this build or of a release. */
    static Child rankstream(Path jar, String... args) {
        return java(
                "process", List.of(), jar, List.of("-jar", jar.toAbsolutePath().toString()), args);
    }

    /** A test's own main class, on top of the built jar. */
    static Child main(Class<?> main, String... args) {
        return main(List.of(JAR, TEST_CLASSES), main.getName(), args);
    }

    static Child main(List<Path> classPath, String main, String... args) {
        return main("process", List.of(), classPath, List.of(main), args);
    }

    /** Starts Java through the {@code wrapper} command, with its log in a folder whose name begins with {@code name}. */
    static Child main(String name, List<String> wrapper, List<Path> classPath, List<String> words, String... args) {
        String joined = classPath.stream()
                .map(entry -> entry.toAbsolutePath().toString())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> what = new ArrayList<>(List.of("-cp", joined));
        what.addAll(words);
        return java(name, wrapper, classPath.get(0), what, args);
    }

    private static Child java(String name, List<String> wrapper, Path first, List<String> what, String... args) {
        Path folder = TestCluster.folder(name);
        List<String> command = new ArrayList<>(wrapper);
        command.addAll(Jvm.command(first, folder));
        command.addAll(what);
        command.addAll(List.of(args));
        return new Child(command, folder.resolve("output.log"));
    }

    String output() {
        try {
            return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for output that matches, and gives the match's last group. */
    String awaitOutput(String regex) {
        Pattern pattern = Pattern.compile(regex);
        Site.await().until(() -> !process.isAlive() || pattern.matcher(output()).find());
        Matcher matcher = pattern.matcher(output());
        assertThat(matcher.find()).as("%s in:%n%s", regex, output()).isTrue();
        return matcher.group(matcher.groupCount());
    }

    int awaitExit() {
        Site.await().until(() -> !process.isAlive());
        return process.exitValue();
    }

    /** Waits for the process to end with status 0, and gives its output. */
    String awaitSuccess() {
        try (Child self = this) {
            assertThat(self.awaitExit()).as(this::output).isZero();
            return output();
        }
    }

    boolean isAlive() {
        return process.isAlive();
    }

    long pid() {
        return process.pid();
    }

    /** Whether it is running, and has said where its web server is. */
    boolean isListening() {
        return isAlive() && (url != null || output().contains("Dashboard"));
    }

    HttpResponse<String> get(String path) {
        return call(request(path));
    }

    HttpResponse<String> post(String path, String json) {
        return call("POST", path, json);
    }

    HttpResponse<String> call(String method, String path, String json) {
        return call(request(method, path, json));
    }

    /** Nothing, if the process does not answer in time or the connection fails. */
    Optional<HttpResponse<String>> attempt(String method, String path, String json, Duration patience) {
        try {
            return Optional.of(call(request(method, path, json).timeout(patience)));
        } catch (CompletionException noAnswer) {
            return Optional.empty();
        }
    }

    /** Sends a signal such as STOP or CONT. */
    void signal(String name) {
        try (Child kill = of("sh", "-c", "kill -" + name + " " + process.pid())) {
            assertThat(kill.awaitExit()).isZero();
        }
    }

    /** SIGTERM, and the exit status. */
    int stop() {
        process.destroy();
        return awaitExit();
    }

    /** SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private HttpRequest.Builder request(String method, String path, String json) {
        return request(path)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(json));
    }

    private HttpRequest.Builder request(String path) {
        if (url == null) {
            url = awaitOutput("Dashboard +(http://[^/\\s]+)");
        }
        return HttpRequest.newBuilder(URI.create(url + path)).timeout(Duration.ofMinutes(1));
    }

    private static HttpResponse<String> call(HttpRequest.Builder request) {
        return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }
}
