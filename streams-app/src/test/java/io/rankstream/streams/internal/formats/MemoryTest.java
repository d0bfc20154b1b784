package io.rankstream.streams.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.streams.internal.cli.Main;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryTest {
    private static final int BALLOTS = 200_000;
    private static final String LONG_NAME = "x".repeat(120);

    @TempDir
    private Path folder;

    @Test
    void shouldFitFilesThatAreLargerThanTheHeap() throws IOException, InterruptedException {
        Path wide = write("wide.csv", "id,rank1,rank2\n", i -> i + ",a" + LONG_NAME + ",b" + LONG_NAME + "\n");
        // A ballot's two rows are at opposite ends of the file.
        Path tall = write(
                "tall.csv",
                "voter,item,rank\n",
                i -> i + ",a" + LONG_NAME + ",1\n" + (BALLOTS - 1 - i) + ",b" + LONG_NAME + ",2\n");
        Path scratch = Files.createDirectory(folder.resolve("scratch"));
        Process fit = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx40m",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + scratch,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "fit",
                        "--json",
                        "--poll=p",
                        wide.toString(),
                        tall.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(fit.getInputStream().readAllBytes(), UTF_8);
        assertThat(fit.waitFor()).as(output).isZero();
        assertThat(output).contains("\"ballots\":" + 2 * BALLOTS + ",\"items\":2,\"tMax\":2");
        assertThat(Math.min(Files.size(wide), Files.size(tall))).isGreaterThan(40 << 20);
        assertThat(scratch).isEmptyDirectory();
    }

    private Path write(String name, String header, IntFunction<String> rows) throws IOException {
        Path file = folder.resolve(name);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(header);
            for (int i = 0; i < BALLOTS; i++) {
                out.write(rows.apply(i));
            }
        }
        return file;
    }
}
