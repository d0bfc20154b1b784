package io.rankstream.formats.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes strictly, in one pass. A byte-order mark wins over the encoding given. With neither, the text is UTF-8,
 * except for bytes that are not UTF-8 and read well as Windows-1252.
 */
final class DecodingReader extends Reader {
    private static final int BUFFER = 1 << 16;
    /** Bytes kept in hand, so that a doubtful one can be judged with those that follow it. */
    private static final int LOOKAHEAD = 64;

    private final InputStream in;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
    private final CharsetDecoder decoder;
    private final boolean guessing;
    private final boolean lenient;
    private boolean ended;
    private long line = 1;
    private char previous = ' ';
    private @Nullable String westernExample;

    /** A {@code lenient} reader replaces what it cannot decode. */
    DecodingReader(InputStream in, @Nullable Charset given, boolean lenient) throws IOException {
        this.in = in;
        this.lenient = lenient;
        refill();
        Charset charset = takeByteOrderMark();
        if (charset == null) {
            charset = given != null ? given : unmarkedUtf16();
        }
        guessing = given == null && (charset == null || charset.equals(StandardCharsets.UTF_8));
        decoder = (charset == null ? StandardCharsets.UTF_8 : charset).newDecoder();
    }

    /** Null for plain UTF-8. */
    @Nullable
    String description() {
        if (westernExample != null) {
            return "Windows-1252, as in '" + westernExample + "'";
        }
        return decoder.charset().equals(StandardCharsets.UTF_8)
                ? null
                : decoder.charset().name();
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended && !bytes.hasRemaining()) {
                return -1;
            }
            decodeMore();
        }
        int n = Math.min(length, chars.remaining());
        chars.get(into, offset, n);
        return n;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private void decodeMore() throws IOException {
        refill();
        chars.clear();
        CoderResult result = decoder.decode(bytes, chars, ended);
        // A fault is dealt with once the text before it has been handed over, so that earlier faults come first.
        if (result.isError() && chars.position() == 0) {
            recover(result.length());
        }
        chars.flip();
        char[] text = chars.array();
        int size = chars.limit();
        for (int i = 0; i < size; i++) {
            if (text[i] <= '\r'
                    && (text[i] == '\r' || (text[i] == '\n' && (i == 0 ? previous : text[i - 1]) != '\r'))) {
                line++;
            }
        }
        previous = size == 0 ? previous : text[size - 1];
    }

    private void recover(int badBytes) {
        String western = guessing ? CodePages.western(previous, bytes) : null;
        if (western != null) {
            if (westernExample == null) {
                westernExample = CodePages.preview(bytes, CodePages.WESTERN);
            }
            chars.put(western);
            bytes.position(bytes.position() + western.length());
        } else if (lenient) {
            chars.put('?');
            bytes.position(bytes.position() + badBytes);
        } else {
            throw new BadLine(
                    line,
                    "the text is not " + decoder.charset() + "; name its encoding with --encoding"
                            + (guessing ? CodePages.suggestions(bytes) : ""));
        }
    }

    private void refill() throws IOException {
        if (!ended && bytes.remaining() < LOOKAHEAD) {
            // The start of the word stays too.
            int kept = Math.min(bytes.position(), CodePages.PREVIEW_BYTES);
            bytes.position(bytes.position() - kept).compact();
            int wanted = bytes.remaining();
            int n = in.readNBytes(bytes.array(), bytes.position(), wanted);
            ended = n < wanted;
            bytes.position(bytes.position() + n).flip().position(kept);
        }
    }

    private @Nullable Charset takeByteOrderMark() {
        for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
            Charset charset = Charset.forName(name);
            ByteBuffer mark = charset.encode("\uFEFF");
            if (bytes.limit() >= mark.limit() && bytes.slice(0, mark.limit()).equals(mark)) {
                bytes.position(mark.limit());
                return charset;
            }
        }
        return null;
    }

    /** Mostly Latin text in UTF-16 has a zero in every other byte. Zeros all over are no text at all. */
    private @Nullable Charset unmarkedUtf16() {
        int length = Math.min(bytes.limit(), 1024);
        int[] zeros = new int[2];
        int controls = 0;
        for (int i = 0; i < length; i++) {
            byte b = bytes.get(i);
            zeros[i % 2] += b == 0 ? 1 : 0;
            controls += b >= 0 && b < ' ' && !Character.isWhitespace(b) ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) > length / 4) {
            return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        if (controls > 8 + length / 16) {
            throw new BadFile("this is not text, gzip or an xlsx workbook");
        }
        return null;
    }
}
