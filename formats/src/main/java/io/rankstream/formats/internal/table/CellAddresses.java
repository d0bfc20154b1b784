package io.rankstream.formats.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Checks the addresses of a workbook's cells before the library reads them. The library makes room for a row up to its
 * last cell, so one damaged address such as {@code ZZZZZZ1} would take gigabytes. This looks at bytes, since parsing the
 * XML once more would cost as much as reading the sheet.
 */
final class CellAddresses {
    /** A spreadsheet's last column is XFD. */
    private static final int MOST_LETTERS = 3;

    private static final int OUTSIDE = -1;

    /** The last three bytes, with the newest lowest. */
    private int recent;

    private boolean inTag;
    private boolean inCellTag;
    /** How many letters of an address have been read. */
    private int letters = OUTSIDE;

    private CellAddresses() {}

    /** Throws {@link IOException} for an address that no spreadsheet has. */
    static void check(Path workbook) throws IOException {
        byte[] buffer = new byte[1 << 14];
        try (ZipFile zip = new ZipFile(workbook.toFile())) {
            for (ZipEntry part : zip.stream()
                    .filter(entry -> entry.getName().contains("worksheets/"))
                    .toList()) {
                CellAddresses sheet = new CellAddresses();
                try (InputStream in = zip.getInputStream(part)) {
                    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                        for (int i = 0; i < count; i++) {
                            sheet.take(buffer[i] & 0xFF);
                        }
                    }
                }
            }
        }
    }

    private void take(int next) throws IOException {
        if (letters != OUTSIDE) {
            takeInAddress(next);
        } else if (next == '<' || next == '>') {
            inTag = next == '<';
            inCellTag = false;
        } else if (next <= ' ') {
            inCellTag |= inTag && ((recent & 0xFFFF) == ('<' << 8 | 'c') || (recent & 0xFFFF) == (':' << 8 | 'c'));
        } else if (inCellTag && recent == (' ' << 16 | 'r' << 8 | '=')) {
            letters = 0;
        }
        recent = (recent << 8 | Math.max(next, ' ')) & 0xFF_FFFF;
    }

    private void takeInAddress(int next) throws IOException {
        boolean isLetter = next < 0x80 && Character.isLetter(next);
        if (next >= '0' && next <= '9') {
            letters = OUTSIDE;
        } else if (isLetter && letters < MOST_LETTERS) {
            letters++;
        } else if (next != '$') {
            throw new IOException("a cell's address is not a column and a row, such as B7");
        }
    }
}
