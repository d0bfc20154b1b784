package io.rankstream.streams.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.streams.internal.snapshots.SnapshotJson;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The dashboard as one file that needs no server: its styles, its scripts and the snapshots are all inside. */
public final class HtmlReport {
    private static final Pattern STYLESHEET = Pattern.compile("<link rel=\"stylesheet\" href=\"([^\"]+)\">\n");
    private static final Pattern SCRIPT = Pattern.compile("<script [^>]*></script>\n");
    private static final Pattern IMPORT = Pattern.compile("(?m)^import (\\{[^}]*}) from \"\\./([^\"]+)\";");
    private static final Pattern EXPORT = Pattern.compile("(?m)^export ((?:async )?(?:function|const|class) (\\w+))");

    private HtmlReport() {}

    /** Writes a report of these snapshots, replacing the file. Several of one poll are its windows, oldest first. */
    public static void write(Iterable<ModelSnapshot> snapshots, Path file) throws IOException {
        String page = read("index.html");
        String style = STYLESHEET
                .matcher(page)
                .results()
                .map(link -> read(link.group(1)))
                .collect(Collectors.joining());
        String script = bundle("report.js");
        String bare = SCRIPT.matcher(STYLESHEET.matcher(page).replaceAll("")).replaceAll("");
        int headEnd = bare.indexOf("</head>");
        int bodyEnd = bare.indexOf("</body>");
        try (Writer out = Files.newBufferedWriter(file, UTF_8)) {
            out.write(bare.substring(0, headEnd));
            out.write("<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
                    + "base-uri 'none'; style-src " + hash(style) + "; script-src " + hash(script) + "\">\n");
            out.write("<style>" + style + "</style>\n");
            out.write(bare.substring(headEnd, bodyEnd));
            out.write("<script id=\"snapshots\" type=\"application/x-ndjson\">\n");
            for (ModelSnapshot snapshot : snapshots) {
                // Only a "<" can end the element early, and in JSON one can only be inside a string.
                out.write(SnapshotJson.write(snapshot).replace("<", "\\u003c") + "\n");
            }
            out.write("</script>\n<script type=\"module\">" + script + "</script>\n");
            out.write(bare.substring(bodyEnd));
        }
    }

    /** Joins a module and all that it imports into one script, in which each keeps a scope of its own. */
    private static String bundle(String entry) {
        Map<String, String> modules = new LinkedHashMap<>();
        add(entry, modules);
        return "const modules = {};\n" + String.join("", modules.values());
    }

    private static void add(String name, Map<String, String> modules) {
        if (modules.containsKey(name)) {
            return;
        }
        String source = read("assets/" + name);
        for (MatchResult imported : IMPORT.matcher(source).results().toList()) {
            add(imported.group(2), modules);
        }
        String exports =
                EXPORT.matcher(source).results().map(export -> export.group(2)).collect(Collectors.joining(", "));
        String body = EXPORT.matcher(IMPORT.matcher(source).replaceAll("const $1 = modules[\"$2\"];"))
                .replaceAll("$1");
        modules.put(name, "modules[\"" + name + "\"] = (() => {\n" + body + "return { " + exports + " };\n})();\n");
    }

    private static String read(String name) {
        return DashboardFiles.find(name).orElseThrow(() -> new IllegalStateException("the jar lacks " + name));
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
