package io.rankstream.streams.fuzzing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rankstream.formats.internal.BallotFiles;
import io.rankstream.formats.internal.ReadOptions;
import io.rankstream.formats.internal.source.BadFile;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged file, of any kind and however it is packed, gives ballots or a refusal that names the file. */
class FileFuzzTest {
    private static final Path RESOURCES = Path.of("src/test/resources");
    private static final byte[] TABLE = "rank1,rank2\nZoë,Bo\nBo,Zoë\n".getBytes(UTF_8);

    @TempDir
    private Path scratch;

    @Test
    void shouldReadOrRefuseEachKindOfFile() throws IOException {
        List<byte[]> files = new ArrayList<>();
        try (Stream<Path> paths = Files.walk(RESOURCES.resolve("inputs"))) {
            for (Path path : paths.filter(path -> Files.isRegularFile(path) && !path.endsWith("cases.json"))
                    .sorted()
                    .toList()) {
                files.add(Files.readAllBytes(path));
            }
        }
        Stream.of(
                        "# NUMBER ALTERNATIVES: 3\n# ALTERNATIVE NAME 1: A\n# ALTERNATIVE NAME 2: B\n# ALTERNATIVE NAME 3: C\n2: 1,{2,3}\n",
                        "2\n1,A\n2,B\n3,3,1\n3,2,1\n",
                        "=a:[Ada]\n=b:[Bo]\n3:a/5>b/2\n1:a=b\n",
                        "7 Q0 d1 1 2.5 run\n7 Q0 d2 2 1.5 run\n",
                        "{\"items\":[\"A\",[\"B\",\"C\"]],\"weight\":2,\"voter\":7,\"timestamp\":\"2026-03-01T12:00:00Z\"}\n{\"items\":[\"B\"]}\n")
                .forEach(text -> files.add(text.getBytes(UTF_8)));

        fuzzer(files).run(FileFuzzTest::read);
    }

    @Test
    void shouldReadOrRefuseEachKindOfTable() throws IOException {
        List<byte[]> tables = new ArrayList<>();
        for (String name : List.of("kinds.txt", "sides.txt")) {
            Files.readAllLines(RESOURCES.resolve("tables").resolve(name)).stream()
                    .filter(line -> !line.startsWith("%"))
                    .map(line -> line.split(" §", -1)[0].replace('¶', '\n').replace('→', '\t'))
                    .forEach(table -> tables.add(table.getBytes(UTF_8)));
        }

        tables.add(("id,Ina,Olaf,Uma\nx,1,2,3\ny,2,1,3\nz,3,1,2\nw,3" + ",2,1,".repeat(1_000)).getBytes(UTF_8));

        tables.add(("1,Blue,Green" + "+1000000".repeat(1_300) + "\n2,Green,Blue\n").getBytes(UTF_8));

        fuzzer(tables).run(FileFuzzTest::read);
    }

    @Test
    void shouldReadOrRefuseADamagedArchive() throws IOException {
        ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzipped)) {
            out.write(TABLE);
        }

        fuzzer(List.of(gzipped.toByteArray(), zip(Map.of("votes.csv", TABLE)), zip(workbookParts())))
                .run(FileFuzzTest::read);
    }

    /** The damage is done before the packing, so that it gets past the archive's checksums. */
    @ParameterizedTest
    @ValueSource(strings = {"worksheets/sheet1", "sharedStrings", "styles", "workbook"})
    void shouldReadOrRefuseAWorkbookWithADamagedPart(String part) throws IOException {
        Map<String, byte[]> parts = workbookParts();
        String name = "xl/" + part + ".xml";

        fuzzer(List.of(parts.get(name)))
                .slowerBy(part.startsWith("worksheets") ? 25 : 100)
                .run(xml -> {
                    parts.put(name, xml);
                    read(zip(parts));
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"r=\"ZZZZZZ2\"", "t='n'\nr='$AAAA$2'", "r=\"東AA2\""})
    void shouldRefuseACellBeyondAnySpreadsheetsLastColumn(String address) throws IOException {
        Map<String, byte[]> parts = workbookParts();
        parts.compute(
                "xl/worksheets/sheet1.xml",
                (name, xml) ->
                        new String(xml, UTF_8).replace("r=\"C2\"", address).getBytes(UTF_8));

        assertThatThrownBy(() -> read(zip(parts))).isInstanceOf(BadFile.class).hasMessageContaining("a cell's address");
    }

    /** A column can be one byte, and each layout tries its patterns on every column and searches among up to 100. */
    private static Fuzzer fuzzer(List<byte[]> samples) {
        return Fuzzer.of(samples)
                .refusingWith(BadFile.class)
                .slowerBy(20)
                .allowingMebibytes(128)
                .allowingPerByte(20_000)
                .countingEveryThread();
    }

    private static void read(byte[] file) {
        try (BallotFiles files = new BallotFiles(List.of("-"), new ByteArrayInputStream(file), ReadOptions.DEFAULTS)) {
            files.read(ballot -> {}, line -> {});
        } catch (BadFile e) {
            assertThat(e).hasMessageStartingWith("standard input");
            throw e;
        }
    }

    private Map<String, byte[]> workbookParts() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("Votes");
            List<String> header = List.of("Timestamp", "Choice 1", "Choice 2", "Count");
            header.forEach(name -> sheet.value(0, header.indexOf(name), name));
            for (int row = 1; row <= 2; row++) {
                sheet.value(row, 0, LocalDateTime.of(2026, 3, row, 9, 5));
                sheet.style(row, 0).format("dd/mm/yyyy hh:mm").set();
                sheet.value(row, 1, "Zoë");
                sheet.value(row, 2, 1984.5);
                sheet.value(row, 3, row);
            }
            sheet.formula(2, 4, "B2");
        }
        Map<String, byte[]> parts = new TreeMap<>();
        try (ZipFile zip = new ZipFile(
                Files.write(scratch.resolve("book.xlsx"), bytes.toByteArray()).toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                parts.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
            }
        }
        // These hold the time of writing, which would make each run's mutations differ.
        parts.keySet().removeIf(name -> name.startsWith("docProps/"));
        return parts;
    }

    private static byte[] zip(Map<String, byte[]> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(LocalDateTime.of(2026, 3, 1, 12, 0));
                zip.putNextEntry(entry);
                zip.write(file.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
