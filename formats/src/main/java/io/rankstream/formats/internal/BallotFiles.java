package io.rankstream.formats.internal;

import io.rankstream.formats.internal.ballots.BadRow;
import io.rankstream.formats.internal.ballots.BallotSink;
import io.rankstream.formats.internal.ballots.FileBallot;
import io.rankstream.formats.internal.ballots.Label;
import io.rankstream.formats.internal.ballots.MarkWords;
import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.ballots.Spellings;
import io.rankstream.formats.internal.source.BadFile;
import io.rankstream.formats.internal.source.BadLine;
import io.rankstream.formats.internal.source.DiskFault;
import io.rankstream.formats.internal.source.Source;
import io.rankstream.formats.internal.table.TableFile;
import io.rankstream.formats.internal.table.TimeOptions;
import io.rankstream.formats.internal.text.AbifReader;
import io.rankstream.formats.internal.text.BltReader;
import io.rankstream.formats.internal.text.CondorcetReader;
import io.rankstream.formats.internal.text.JsonReader;
import io.rankstream.formats.internal.text.PrefLibReader;
import io.rankstream.formats.internal.text.TrecReader;
import io.rankstream.formats.internal.text.TypedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.ZipException;

/**
 * A user's files, as events. Blank ballots are counted and, unless an identity gives them a meaning, left out. Every
 * fault in a file is a {@link BadFile} that names the file, the line where there is one, and the cause.
 */
public final class BallotFiles implements AutoCloseable {
    private static final Listener SILENT = line -> {};

    private final List<Source> sources = new ArrayList<>();
    private final InputStream standardInput;
    private final ReadOptions options;
    private long events;
    private boolean ignoredVoters;

    /** Hears how the reading goes. */
    @FunctionalInterface
    public interface Listener {
        /** A line about how a file was read. It may hold any of the file's characters. */
        void say(String line);

        /** Called for each row. {@code size} is -1 if it is not known. */
        default void progress(String file, long position, long size) {}
    }

    /** The name {@code -} stands for {@code standardInput}. */
    public BallotFiles(List<String> files, InputStream standardInput, ReadOptions options) {
        files.forEach(name -> sources.add(new Source(name, options.encoding())));
        this.standardInput = standardInput;
        this.options = options;
    }

    /** Reads everything, once. */
    public void read(Consumer<FileBallot> consumer, Listener listener) {
        events = pass(/* keep= */ false, consumer, listener);
    }

    /** Reads everything in such a way that it can be checked again or {@linkplain #replay replayed}. */
    public void check(Consumer<FileBallot> consumer, Listener listener) {
        events = pass(/* keep= */ true, consumer, listener);
    }

    /** How many events were read. */
    public long events() {
        return events;
    }

    /** Whether some event had a voter, and no identity was asked for. */
    public boolean ignoredVoters() {
        return ignoredVoters;
    }

    /** Gives again the events that {@link #check} read. */
    public void replay(Consumer<FileBallot> consumer) {
        if (pass(/* keep= */ true, consumer, SILENT) != events) {
            throw new BadFile("a file changed while it was being read");
        }
    }

    @Override
    public void close() {
        sources.forEach(Source::close);
    }

    private long pass(boolean keep, Consumer<FileBallot> consumer, Listener listener) {
        Spellings spellings = new Spellings(options.rules());
        long total = 0;
        for (Source source : sources) {
            try {
                source.connect(standardInput);
                if (keep) {
                    source.keep();
                }
                Report report = read(
                        source,
                        spellings,
                        event -> {
                            if (event.timestamp() == null && options.time().need() == TimeOptions.Need.EVERY_BALLOT) {
                                throw new BadRow(
                                        "the ballot has no time, which windows need; --time-column names a table's");
                            }
                            consumer.accept(event);
                        },
                        listener);
                report.lines(source.label()).forEach(listener::say);
                total += report.events();
                ignoredVoters |= report.ignoredVoters();
            } catch (BadLine e) {
                throw new BadFile(source.label() + ", line " + e.line() + ": " + e.getMessage(), e);
            } catch (BadFile e) {
                throw new BadFile(source.label() + ": " + e.getMessage(), e);
            } catch (DiskFault e) {
                throw e;
            } catch (IOException e) {
                throw unreadable(source, e);
            } catch (UncheckedIOException e) {
                throw unreadable(source, Objects.requireNonNull(e.getCause()));
            }
        }
        spellings.warnings().forEach(warning -> listener.say("warning: " + warning));
        return total;
    }

    private Report read(Source source, Spellings spellings, Consumer<FileBallot> consumer, Listener listener)
            throws IOException {
        String poll = Objects.requireNonNullElse(options.poll(), source.stem());
        BallotSink sink = new BallotSink(
                poll,
                options.rules(),
                spellings,
                options.skipBadRows(),
                options.identity(),
                consumer,
                () -> listener.progress(source.label(), source.position(), source.size()));
        MarkWords words = new MarkWords(options.skipWords(), options.overvoteWords());
        FileFormat format = options.format() != null
                ? options.format()
                : FileFormat.of(source, options.table().isGiven());
        boolean table = format == FileFormat.TABLE || (format == FileFormat.JSON && !JsonReader.holdsEvents(source));
        if (!table && format != FileFormat.JSON && options.identity() != Label.NONE) {
            String field = options.identity().field();
            throw new BadFile("--identity " + field + " needs JSON events with the field '" + field
                    + "', and this file's format is " + format.name().toLowerCase(Locale.ROOT)
                    + "; a table with such a column serves too, and --identity none counts every ballot");
        }
        if (!table && options.table().isGiven()) {
            sink.report().warn("the flags for tables do not apply to it; if it is a table, add --input-format table");
        }
        switch (table ? FileFormat.TABLE : format) {
            case PREFLIB -> PrefLibReader.read(source, sink);
            case BLT -> BltReader.read(source, sink);
            case ABIF -> AbifReader.read(source, sink);
            case TYPED -> TypedReader.read(source, sink, words);
            case CVOTES -> CondorcetReader.read(source, sink);
            case JSON -> JsonReader.read(source, sink);
            case TREC -> TrecReader.read(source, sink);
            case TABLE ->
                TableFile.read(source, format == FileFormat.JSON, sink, words, options.table(), options.time());
        }
        sink.finish();
        words.explain(sink.report());
        if (source.encodingUsed() != null) {
            sink.report().note("encoding: " + source.encodingUsed());
        }
        return sink.report();
    }

    private static BadFile unreadable(Source source, IOException e) {
        String cause;
        if (e instanceof NoSuchFileException) {
            cause = "there is no such file";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission to read it is denied";
        } else if (e instanceof EOFException || e instanceof ZipException) {
            cause = "the compressed file is damaged or cut short";
        } else {
            cause = "cannot read it: " + e.getMessage();
        }
        return new BadFile(source.label() + ": " + cause, e);
    }
}
