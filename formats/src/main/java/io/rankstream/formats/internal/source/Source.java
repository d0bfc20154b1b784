package io.rankstream.formats.internal.source;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The content of one file or pipe, unpacked. A pipe can be opened once, unless {@link #keep()} has copied it to a
 * temporary file.
 */
public final class Source implements AutoCloseable {
    private static final int HEAD_BYTES = 1 << 18;
    private static final int[] GZIP = {0x1F, 0x8B};
    private static final int[] ZIP = {'P', 'K', 3, 4};
    private static final int[] OLD_OFFICE = {0xD0, 0xCF, 0x11, 0xE0};

    private final String name;
    private final @Nullable Charset encoding;
    private final List<Path> temporary = new ArrayList<>();

    /** Atomic, since {@link ReadAhead} reads on another thread than the one that shows progress. */
    private final AtomicLong position = new AtomicLong();

    private @Nullable Path file;
    private InputStream pipe = InputStream.nullInputStream();
    private byte[] head = {};
    private boolean connected;
    private boolean gzipped;
    private boolean workbook;
    private long size = -1;

    private @Nullable DecodingReader lastReader;

    /** Opens nothing yet. {@code encoding} is null to detect it. */
    public Source(String name, @Nullable Charset encoding) {
        this.name = name;
        this.encoding = encoding;
    }

    /** Finds the file, where {@code -} is {@code standardInput}, and reads its head. A second call does nothing. */
    public void connect(InputStream standardInput) throws IOException {
        if (connected) {
            return;
        }
        connected = true;
        if (name.equals("-")) {
            pipe = standardInput;
        } else if (Files.isRegularFile(path())) {
            readFrom(path());
        } else if (Files.isDirectory(path())) {
            throw new BadFile("this is a folder; name the files in it, as with " + path() + "/*");
        } else {
            pipe = Files.newInputStream(path());
        }
        readHead();
        if (startsWith(GZIP)) {
            if (file == null) {
                pipe = new GZIPInputStream(open());
            } else {
                gzipped = true;
            }
            readHead();
        }
        if (startsWith(ZIP)) {
            unzip();
        }
        if (startsWith(OLD_OFFICE)) {
            throw new BadFile("this is an xls workbook, or one with a password; save it as plain xlsx or CSV");
        }
    }

    /** The name to give the file in a message. */
    public String label() {
        return name.equals("-") ? "standard input" : name;
    }

    /** The file's name without its folder, its extension and any {@code .gz} or {@code .zip}. */
    public String stem() {
        return name.equals("-") ? "stdin" : fileName().replaceFirst("(?<=.)\\.[^.]*$", "");
    }

    /** Whether the name ends in one of these extensions, which are given as in {@code csv|tsv}. */
    public boolean hasExtension(String extensions) {
        return fileName().matches("(?is).*\\.(" + extensions + ")");
    }

    public boolean isWorkbook() {
        return workbook;
    }

    /** The first lines, for telling the format. A line that the head cuts short is left out, unless it is the only line. */
    public List<String> headLines() throws IOException {
        StringBuilder text = new StringBuilder();
        try (Reader reader = new DecodingReader(new ByteArrayInputStream(head), encoding, true)) {
            char[] buffer = new char[8192];
            for (int n = reader.read(buffer); n >= 0; n = reader.read(buffer)) {
                text.append(buffer, 0, n);
            }
        }
        List<String> lines = text.toString().lines().toList();
        return head.length == HEAD_BYTES && lines.size() > 1 ? lines.subList(0, lines.size() - 1) : lines;
    }

    /** The text, from its start. */
    public Reader text() throws IOException {
        lastReader = new DecodingReader(open(), encoding, false);
        return lastReader;
    }

    /** How the text was last decoded, unless it was plain UTF-8. */
    public @Nullable String encodingUsed() {
        return lastReader == null ? null : lastReader.description();
    }

    /** Copies a pipe to a temporary file, so that the content can be opened more than once. */
    public void keep() throws IOException {
        if (file == null) {
            spool(open());
        }
    }

    /** The content as a plain file, for a reader that must seek. */
    public Path file() throws IOException {
        return file == null || gzipped ? spool(open()) : file;
    }

    /** The bytes to read, or -1 if that is not known. */
    public long size() {
        return workbook ? -1 : size;
    }

    /** The bytes read so far in this pass. */
    public long position() {
        return position.get();
    }

    @Override
    public void close() {
        try {
            if (!name.equals("-")) {
                pipe.close();
            }
            for (Path path : temporary) {
                Files.deleteIfExists(path);
            }
        } catch (IOException e) {
            throw new DiskFault("cannot clean up after reading " + label(), e);
        }
    }

    private Path path() {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new BadFile("this name cannot be opened; if it is not ASCII, set LC_ALL=C.UTF-8", e);
        }
    }

    private String fileName() {
        return name.replaceFirst("(?s)^.*[/\\\\]", "").replaceFirst("(?i)(?<=.)\\.(gz|zip)$", "");
    }

    private InputStream open() throws IOException {
        position.set(0);
        InputStream raw = new Counted(
                file == null
                        ? new SequenceInputStream(new ByteArrayInputStream(head), pipe)
                        : Files.newInputStream(file));
        return gzipped ? new GZIPInputStream(raw, 1 << 16) : raw;
    }

    private void readHead() throws IOException {
        if (file == null) {
            head = pipe.readNBytes(HEAD_BYTES);
        } else {
            try (InputStream in = open()) {
                head = in.readNBytes(HEAD_BYTES);
            }
        }
    }

    private void readFrom(Path path) throws IOException {
        file = path;
        size = Files.size(path);
        gzipped = false;
    }

    /** Tells a workbook from an archive of one file, which is how Google Forms and Qualtrics hand over a CSV. */
    private void unzip() throws IOException {
        try (ZipFile zip = new ZipFile(file().toFile())) {
            workbook = zip.getEntry("[Content_Types].xml") != null;
            if (!workbook) {
                List<? extends ZipEntry> entries = zip.stream()
                        .filter(entry ->
                                !entry.isDirectory() && !entry.getName().startsWith("__MACOSX"))
                        .toList();
                if (entries.size() != 1) {
                    throw new BadFile(
                            entries.stream().anyMatch(entry -> entry.getName().matches(".*CvrExport.*\\.json"))
                                    ? "this is Dominion's JSON export of cast vote records, which is not read; run the contest through RCTab, and give the rctab_cvr.csv that it writes"
                                    : zip.getEntry("content.xml") != null
                                            ? "this is an OpenDocument file; save it as xlsx or CSV"
                                            : "this zip archive holds " + entries.size() + " files; unpack it first");
                }
                spool(zip.getInputStream(entries.get(0)));
                readHead();
            }
        }
    }

    private Path spool(InputStream content) throws IOException {
        Path copy = TemporaryFiles.create();
        temporary.add(copy);
        try (content;
                var out = Files.newOutputStream(copy)) {
            content.transferTo(out);
        }
        readFrom(copy);
        return copy;
    }

    private boolean startsWith(int[] magic) {
        for (int i = 0; i < magic.length; i++) {
            if (i == head.length || (head[i] & 0xFF) != magic[i]) {
                return false;
            }
        }
        return true;
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int n = in.read(bytes, offset, length);
            position.addAndGet(Math.max(n, 0));
            return n;
        }

        /** Gzip looks for another member only if bytes are available, and a slow pipe may have none at that moment. */
        @Override
        public int available() {
            return 1;
        }
    }
}
