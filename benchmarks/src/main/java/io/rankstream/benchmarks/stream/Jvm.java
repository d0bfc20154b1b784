package io.rankstream.benchmarks.stream;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Starts Java processes, and reads what they print and what they use. */
final class Jvm {
    private Jvm() {}

    /** Runs a class of the benchmarks. */
    static Process start(List<String> options, Class<?> main, Stream<?> args) throws IOException {
        return command(Stream.of(
                                options.stream(),
                                Stream.of("-cp", System.getProperty("java.class.path"), main.getName()),
                                args)
                        .flatMap(part -> part))
                .start();
    }

    static ProcessBuilder command(Stream<?> args) {
        return new ProcessBuilder(
                        Stream.concat(Stream.of(Path.of(System.getProperty("java.home"), "bin", "java")), args)
                                .map(Object::toString)
                                .toList())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    /** The words of the first line that is ours, and not a JVM's own message. */
    static String[] firstLine(Process process) {
        return process.inputReader(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.matches("\\d.*"))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("a process has failed, or run out of memory"))
                .split(" ");
    }

    /** Known on Linux only. */
    static double peakResidentMebibytes(ProcessHandle process) throws IOException {
        Path status = Path.of("/proc/" + process.pid() + "/status");
        return (Files.exists(status) ? Files.readAllLines(status) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith("VmHWM"))
                        .mapToDouble(line -> Double.parseDouble(line.replaceAll("\\D", "")) / 1024)
                        .findFirst()
                        .orElse(Double.NaN);
    }
}
