package io.rankstream.formats.internal;

import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.MarkRules;
import io.rankstream.formats.internal.table.TableOptions;
import io.rankstream.formats.internal.table.TimeOptions;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the files. Whatever is null is told from each file.
 *
 * @param poll the poll of ballots for which the file names none
 * @param skipWords the words that mark a skipped rank
 * @param overvoteWords the words that mark an overvote
 * @param identity which of its id and its voter each event must have, and keeps
 */
public record ReadOptions(
        @Nullable String poll,
        @Nullable FileFormat format,
        @Nullable Charset encoding,
        TableOptions table,
        TimeOptions time,
        MarkRules rules,
        @Nullable List<String> skipWords,
        @Nullable List<String> overvoteWords,
        boolean skipBadRows,
        Label identity) {
    /** As with no flags. */
    public static final ReadOptions DEFAULTS = new ReadOptions(
            null,
            null,
            null,
            TableOptions.NONE,
            new TimeOptions(TimeOptions.Need.IF_CLEAR, null, null),
            MarkRules.USUAL,
            null,
            null,
            false,
            Label.NONE);
}
