package io.rankstream.formats.internal;

import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.JsonValues;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Source;
import io.rankstream.formats.internal.text.AbifReader;
import io.rankstream.formats.internal.text.BltReader;
import io.rankstream.formats.internal.text.CondorcetReader;
import io.rankstream.formats.internal.text.PrefLibReader;
import io.rankstream.formats.internal.text.TrecReader;
import io.rankstream.formats.internal.text.TypedReader;
import java.io.IOException;
import java.util.List;

/** The kinds of file that hold rankings. */
public enum FileFormat {
    PREFLIB,
    BLT,
    ABIF,
    TYPED,
    /** The Condorcet Election Format. */
    CVOTES,
    JSON,
    TREC,
    /** CSV with any separator, or xlsx. */
    TABLE;

    /** Goes by content. The extension decides only where the content fits two formats, or none. */
    static FileFormat of(Source source, boolean tableFlags) throws IOException {
        if (source.isWorkbook()) {
            return TABLE;
        }
        List<String> head = Lines.content(source.headLines());
        if (head.isEmpty()) {
            throw new BadFile("it is empty, and holds no ballots");
        }
        OtherFormats.refuse(source, head);
        if (PrefLibReader.recognises(head)) {
            return PREFLIB;
        }
        if (source.hasExtension("cvotes") || CondorcetReader.recognises(head)) {
            return CVOTES;
        }
        if (AbifReader.recognises(head)) {
            return ABIF;
        }
        if (JsonValues.recognises(head)) {
            return JSON;
        }
        if (TrecReader.recognises(head)) {
            return TREC;
        }
        if (BltReader.recognises(head) && !(tableFlags && source.hasExtension("csv|tsv|txt"))) {
            return BLT;
        }
        if (TrecReader.recognisesJudgements(head)) {
            throw new BadFile("these are TREC relevance judgements, not rankings; give the run files");
        }
        FileFormat named = byExtension(source);
        if (named != ABIF && TypedReader.recognises(head) && !(tableFlags && source.hasExtension("csv|tsv"))) {
            return TYPED;
        }
        return named;
    }

    private static FileFormat byExtension(Source source) {
        if (source.hasExtension("[st]o[ci]")) {
            return PREFLIB;
        }
        if (source.hasExtension("jsonl?|ndjson")) {
            return JSON;
        }
        if (source.hasExtension("run|trec")) {
            return TREC;
        }
        return source.hasExtension("blt") ? BLT : source.hasExtension("abif") ? ABIF : TABLE;
    }
}
