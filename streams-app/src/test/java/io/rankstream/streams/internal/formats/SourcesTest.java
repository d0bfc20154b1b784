package io.rankstream.streams.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
    private static final String TABLE = "rank1,rank2\nZoë,\"O’Neil, João\"\n";
    private static final String BALLOT = "Zoë>O’Neil, João";

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void shouldFollowAByteOrderMark(String charset) {
        Converted.of(("\uFEFF" + TABLE).getBytes(Charset.forName(charset))).gives(BALLOT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "windows-1252"})
    void shouldTellAnEncodingThatHasNoMark(String charset) {
        Converted.of(TABLE.getBytes(Charset.forName(charset))).gives(BALLOT).says("encoding: ");
    }

    /** A file of this size is parsed on a second thread, which meets the later faults first. */
    @Test
    void shouldGiveTheFaultsOfALargeJsonFileInOrder() throws IOException {
        String good = ("{\"items\":[\"Ada\",\"Bo\"],\"note\":\"" + "x".repeat(1_000) + "\"}\n").repeat(4_500);
        Path file = Files.writeString(folder.resolve("large.jsonl"), good + "{\"items\":7}\n{\"items\":\n");
        assertThat(Converted.of(file, "--skip-bad-rows")
                        .says("2 bad rows; the first is at line 4501")
                        .ballots())
                .hasSize(4_500)
                .containsOnly("large/Ada>Bo");

        Files.write(file, new byte[] {(byte) 0x81}, StandardOpenOption.APPEND);
        Converted.of(file).isRefused("line 4501: items must be");
        Converted.of(file, "--skip-bad-rows").isRefused("line 4503: the text is not UTF-8");
    }

    @Test
    void shouldReadWesternNamesWhereverTheBuffersEnd() {
        String[] names =
                "Bjørn Bøe Færø Muñoz Núñez Conceição Camões Hélène Lumière Benoît Cœur Niccolò Mònica Åsa Weiß Bo’s dell’arte"
                        .split(" ", -1);
        List<String> many = Collections.nCopies(2_000, List.of(names)).stream()
                .flatMap(List::stream)
                .toList();

        Converted read = Converted.of(("rank1\n" + String.join("\n", many)).getBytes(Charset.forName("windows-1252")));

        assertThat(read.ballots()).isEqualTo(many);
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1251,Пётр",
        "windows-1250,Łukasz",
        "windows-1250,Dvořák",
        "windows-1250,Němec",
        "windows-1250,Kamiński",
        "windows-1250,Erdős",
        "windows-1250,Kovačić",
        "windows-1250,Băsescu",
        "windows-1254,Yılmaz",
        "IBM850,Müller",
        "x-MacRoman,García",
        "x-MacRoman,López",
        "x-MacRoman,René",
        "GBK,北京",
        "Shift_JIS,東京",
        "x-windows-949,서울"
    })
    void shouldAskAboutAnotherCodePageAndShowWhatItWouldSay(String charset, String name) {
        byte[] table = ("rank1\n" + "Ada Augusta Lovelace King\n".repeat(3_000) + name + "\n")
                .getBytes(Charset.forName(charset));
        Converted.of(table).isRefused("line 3002", "--encoding", "'" + name + "' in " + charset);
        Converted.of(("rank1\n" + name).getBytes(Charset.forName(charset)), "--encoding", charset)
                .gives(name);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rank1;rank2\r\nZoë;O’Neil, João\r\n;\r\n",
                "sep=|\rrank1|rank2\rZoë|O’Neil, João",
                "```csv\nrank1, rank2\n   \nZoë, \"O’Neil, João\"\n```\n",
                "\n\nrank1\trank2\t\nZoë\u00A0\t\"O’Neil, João\"\t\nrank1\trank2\n\u001A"
            })
    void shouldGiveWhatTheCleanFileGives(String table) {
        Converted.of(table).gives(BALLOT);
    }

    @Test
    void shouldUnpackFilesAndPipesAndNameEachPollForItsFile() throws IOException {
        byte[] packed = gzip(TABLE.getBytes(UTF_8));
        Path first = Files.write(folder.resolve("city.2026.CSV.gz"), packed);
        Path second = folder.resolve("form.csv.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(second))) {
            zip.putNextEntry(new ZipEntry("form.csv"));
            zip.write(TABLE.getBytes(UTF_8));
        }
        Converted.of(packed, first.toString(), second.toString())
                .gives(BALLOT, "city.2026/" + BALLOT, "form/" + BALLOT);
        Converted.of(first, second.toString(), "--poll", "p").gives("p/" + BALLOT, "p/" + BALLOT);
        Converted.of(Arrays.copyOf(packed, packed.length - 9)).isRefused("cut short");
    }

    @Test
    void shouldGoByContentRatherThanExtension() throws IOException {
        Converted.of(Files.writeString(folder.resolve("a.csv"), "Ada > Bo\n")).gives("a/Ada>Bo");
        Converted.of(Files.writeString(folder.resolve("b.xlsx"), TABLE)).gives("b/" + BALLOT);
        Converted.of("Ada > Bo\n", "--layout", "grid").gives("Ada>Bo").says("warning", "do not apply");
        Converted.of("Ada\nBo\n", "--input-format", "typed").gives("Ada", "Bo");
    }

    @Test
    void shouldSayWhatIsWrongWithAFileThatHoldsNoRankings() {
        Converted.of(folder.resolve("none.csv")).isRefused("none.csv", "no such file");
        Converted.of(folder).isRefused("folder");
        Converted.of("\n \n").isRefused("empty");
        Converted.of(new byte[200]).isRefused("not text");
        Converted.of(new byte[] {(byte) 0xD0, (byte) 0xCF, 0x11, (byte) 0xE0, 0})
                .isRefused("xls");
        Converted.of("<!DOCTYPE html>\n<html>").isRefused("web page");
    }

    @Test
    void shouldPrintNothingIfALaterFileIsBad() throws IOException {
        Path bad = Files.writeString(folder.resolve("bad.csv"), "rank1,count\nAda,x\n");
        Converted both = Converted.of(TABLE, bad.toString());
        assertThat(both.run().status()).isEqualTo(2);
        assertThat(both.says("bad.csv, line 2").run().out()).isEmpty();
    }

    @Test
    void shouldFindTheSheetWithRankingsAndReadItsDatesAndNumbers() throws IOException {
        byte[] workbook = workbook(book -> {
            book.newWorksheet("Notes").value(0, 0, "Counted twice");
            Worksheet sheet = book.newWorksheet("Votes");
            sheet.value(0, 1, "Club vote");
            String[] header = {"When", "Choice 1", "Choice 2", "Count"};
            for (int i = 0; i < header.length; i++) {
                sheet.value(2, i + 1, header[i]);
            }
            sheet.value(3, 1, LocalDateTime.of(2026, 3, 4, 9, 5, 10));
            sheet.style(3, 1).format("dd/mm/yyyy hh:mm").set();
            sheet.value(3, 2, 1984.0);
            sheet.value(3, 3, "Zoë");
            sheet.value(3, 4, 1200);
        });
        Converted read = Converted.of(gzip(workbook), "--time-column", "when");
        assertThat(read.gives("1200:1984>Zoë").says("sheet 'Votes'").times()).containsExactly("2026-03-04T09:05:10Z");
        Converted.of(Arrays.copyOf(workbook, workbook.length / 2)).isRefused("damaged");
    }

    @Test
    void shouldWarnOfFormulasThatWereSavedWithNoResults() throws IOException {
        byte[] workbook = workbook(book -> {
            Worksheet sheet = book.newWorksheet("Votes");
            sheet.value(0, 0, "rank1");
            sheet.value(1, 0, "Ada");
            sheet.formula(2, 0, "A2");
        });

        Converted.of(workbook).gives("Ada").says("warning", "formulas have no results");
    }

    @Test
    void shouldAskWhichOfTwoSheetsToRead() throws IOException {
        byte[] workbook = workbook(book -> {
            for (String name : new String[] {"Mayor", "Park"}) {
                Worksheet sheet = book.newWorksheet(name);
                sheet.value(0, 0, "rank1");
                sheet.value(1, 0, name + "'s first");
            }
        });
        Converted.of(workbook).isRefused("'Mayor', 'Park'", "--sheet");
        Converted.of(workbook, "--sheet", "park").gives("Park's first");
        Converted.of(workbook, "--sheet", "Zoo").isRefused("'Mayor', 'Park'");
    }

    static byte[] workbook(Consumer<Workbook> fill) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            fill.accept(book);
        }
        return bytes.toByteArray();
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }
}
