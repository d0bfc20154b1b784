package io.rankstream.streams.internal.links;

import io.nayuki.qrcodegen.QrCode;
import java.util.ArrayList;
import java.util.List;

/** A text as a QR code, dark on white whatever its surroundings are, since not every phone reads the reverse. */
public final class QrImage {
    /** The blank border that the standard asks for, in modules. */
    private static final int MARGIN = 4;

    private final QrCode code;

    /** The least error correction gives the largest modules, which is what matters at the back of a room. */
    public QrImage(String text) {
        code = QrCode.encodeText(text, QrCode.Ecc.LOW);
    }

    public String svg() {
        StringBuilder path = new StringBuilder();
        for (int y = 0; y < code.size; y++) {
            for (int x = 0; x < code.size; x++) {
                if (code.getModule(x, y)) {
                    path.append("M" + (x + MARGIN) + "," + (y + MARGIN) + "h1v1h-1z");
                }
            }
        }
        int side = code.size + 2 * MARGIN;
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 " + side + " " + side
                + "\" shape-rendering=\"crispEdges\">"
                + "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/><path d=\"" + path + "\"/></svg>\n";
    }

    /** For a terminal with colours. A character is twice as high as wide, so a line holds two rows. */
    public List<String> terminalLines() {
        List<String> lines = new ArrayList<>();
        for (int y = -MARGIN; y < code.size + MARGIN; y += 2) {
            StringBuilder line = new StringBuilder("\033[30;107m");
            for (int x = -MARGIN; x < code.size + MARGIN; x++) {
                line.append(" ▀▄█".charAt((code.getModule(x, y) ? 1 : 0) + (code.getModule(x, y + 1) ? 2 : 0)));
            }
            lines.add(line + "\033[0m");
        }
        return lines;
    }
}
