package io.rankstream.formats.internal;

import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.Source;
import io.rankstream.formats.internal.text.PrefLibReader;
import java.util.List;
import java.util.regex.Pattern;

/** Formats that are often taken for rankings, and are not read. Each is refused by name, with a way to convert it. */
final class OtherFormats {
    private static final String RCTAB = "; run the contest through RCTab, and give the rctab_cvr.csv that it writes";

    /** A format's signs, all of which are in a file's first lines. */
    private record Format(String refusal, List<String> signs) {
        Format(String refusal, String... signs) {
            this(refusal, List.of(signs));
        }
    }

    private static final List<Format> FORMATS = List.of(
            new Format(
                    "this is Dominion's JSON export of cast vote records, which is not read" + RCTAB
                            + ", or use Dominion's CSV export",
                    "\\A\\s*+\\{",
                    "\"Sessions\"\\s*+:",
                    "\"(TabulatorId|ElectionId|CandidateId|Contests)\""),
            new Format(
                    "this is a report of cast vote records in NIST's common data format, which is not read" + RCTAB,
                    "\\A\\s*+[<{\\[]",
                    "CastVoteRecordReport|CVRSnapshot|\"CVR\\.CVR"),
            new Format(
                    "this is Hart's XML cast vote record, which is not read" + RCTAB,
                    "\\A\\s*+<",
                    "<Cvr[\\s>]|<CvrGuid>|(?i:hartintercivic)"),
            new Format(
                    "this is XML or a web page, which is not a format of rankings that can be read",
                    "(?i)\\A\\s*+<(\\?xml|!doctype|html)"),
            new Format(
                    "this is a click log, such as OpenSearch's User Behavior Insights (UBI), which holds no rankings; save a row for each"
                            + " result that was clicked over one shown above it, under the header query,winner,loser",
                    "\"(action_name|query_response_(hit|object)_ids)\"\\s*+:|\\A[^\\n]*\\baction_name\\b|\"(event|action|type|event_?[tT]ype)\"\\s*+:\\s*+\"click\"",
                    "\\A(?![\\s\\S]*\"(items|winner|ranking)\"\\s*+:)"));

    private OtherFormats() {}

    static void refuse(Source source, List<String> head) {
        String text = String.join("\n", head);
        for (Format format : FORMATS) {
            if (format.signs().stream()
                    .allMatch(sign -> Pattern.compile(sign).matcher(text).find())) {
                throw new BadFile(format.refusal());
            }
        }
        if (source.hasExtension("cat|wmd") && head.stream().noneMatch(line -> line.matches("(?i)#.*DATA TYPE.*"))) {
            throw new BadFile(PrefLibReader.refusal(source.hasExtension("cat") ? "cat" : "wmd"));
        }
    }
}
