package io.rankstream.streams.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.streams.internal.text.Json;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;

/**
 * One of the pages: an HTML file, with its styles and scripts. A module imports another as {@code rankstream/NAME.js},
 * and the browser finds it through the page's import map, either on the server or inside the page.
 */
public final class WebPage {
    public static final WebPage DASHBOARD =
            new WebPage("index.html", words("theme page result charts organiser"), "live", List.of());
    public static final WebPage WALL = new WebPage("wall.html", words("theme wall"), "wall", List.of());

    /** In one piece, since a browser would open six connections for the parts, and a hall has a thousand browsers. */
    public static final WebPage VOTE =
            new WebPage("vote.html", words("theme vote"), "vote", words("dom drag names pairs ranking sender storage"));

    static final WebPage REPORT = new WebPage(
            "index.html",
            words("theme page result charts"),
            "report",
            words(
                    "axes blocs colours consensus dom downloads drift format headline laws links matrix names page polls result size storage theta trend windows"));

    private static final String PLACE = "<!-- styles and scripts -->\n";
    private static final String PREFIX = "rankstream/";

    private final String file;
    private final List<String> styles;
    private final String entry;

    /** The modules that the page holds besides its entry, or none if it loads its parts from the server. */
    private final List<String> modules;

    private WebPage(String file, List<String> styles, String entry, List<String> modules) {
        this.file = file;
        this.styles = styles;
        this.entry = entry;
        this.modules = modules;
    }

    /** The page, whose styles and scripts carry the nonce. */
    public String html(String nonce) {
        return html(nonce, "");
    }

    /** A content security policy under which only the page's own styles and scripts run, and no text becomes markup. */
    public String policy(String nonce) {
        String own = (modules.isEmpty() ? "'self' " : "") + "'nonce-" + nonce + "'";
        return "default-src 'none'; script-src " + own + "; style-src " + own
                + "; img-src data:; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'";
    }

    /** {@code head} goes before the styles and scripts. */
    String html(String nonce, String head) {
        String mark = " nonce=\"" + nonce + "\"";
        StringBuilder parts = new StringBuilder(head);
        for (String style : styles) {
            parts.append(
                    modules.isEmpty()
                            ? "<link rel=\"stylesheet\" href=\"assets/" + style + ".css\">\n"
                            : "<style" + mark + ">" + read("assets/" + style + ".css") + "</style>\n");
        }
        parts.append("<script type=\"importmap\"" + mark + ">" + importMap() + "</script>\n");
        parts.append("<script type=\"module\"" + mark + ">import \"" + PREFIX + entry + ".js\";</script>\n");
        return read(file).replace(PLACE, parts);
    }

    private String importMap() {
        return Json.text(json -> {
            json.writeStartObject();
            json.writeObjectFieldStart("imports");
            if (modules.isEmpty()) {
                json.writeStringField(PREFIX, "./assets/");
            } else {
                for (String module :
                        Stream.concat(Stream.of(entry), modules.stream()).toList()) {
                    byte[] source = read("assets/" + module + ".js").getBytes(UTF_8);
                    json.writeStringField(
                            PREFIX + module + ".js",
                            "data:text/javascript;base64," + Base64.getEncoder().encodeToString(source));
                }
            }
            json.writeEndObject();
            json.writeEndObject();
        });
    }

    private static String read(String name) {
        return DashboardFiles.find(name).orElseThrow(() -> new IllegalStateException("the jar lacks " + name));
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
