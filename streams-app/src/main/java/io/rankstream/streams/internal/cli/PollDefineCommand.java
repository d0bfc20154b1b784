package io.rankstream.streams.internal.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rankstream.streams.internal.cluster.Cluster;
import io.rankstream.streams.internal.desk.PollDesk;
import io.rankstream.streams.internal.faults.FailureException;
import io.rankstream.streams.internal.faults.UserException;
import io.rankstream.streams.internal.polls.Definition;
import io.rankstream.streams.internal.settings.Setting;
import io.rankstream.streams.internal.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "define",
        description = {
            "Gives a poll its own rules, in place of any that it had.",
            "Flags win over the file's fields. See docs/polls.md."
        },
        footer = {
            "",
            "Example:",
            "  rankstream poll define talks --title 'Best talk' --identity voter \\",
            "      --items Ada,Bo,Cy --strict --closes-at 2026-03-01T18:00:00Z"
        })
final class PollDefineCommand extends PollCommand.OnePoll {
    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description = "The definition as JSON, or - for standard input.")
    private @Nullable String file;

    private final ObjectNode flags = JsonNodeFactory.instance.objectNode();
    private Definition definition = Definition.NONE;

    @Option(names = "--title", paramLabel = "TEXT", description = "For people.")
    void title(String value) {
        flags.put("title", value);
    }

    @Option(names = "--model", paramLabel = "NAME", description = "As for fit, such as igm, mallows or bradley-terry.")
    void model(String value) {
        flags.put("model", value);
    }

    @Option(names = "--t", paramLabel = "N|auto", description = "How many places of each ballot the model uses.")
    void t(String value) {
        flags.put("t", value);
    }

    @Option(
            names = "--cutoff",
            paramLabel = "SHARE",
            description = "Caps an automatic t at this share of the longest ballot.")
    void cutoff(String value) {
        flags.put("cutoff", value);
    }

    @Option(names = "--effort", paramLabel = "LEVEL", description = "quick, normal or thorough.")
    void effort(String value) {
        flags.put("effort", value);
    }

    @Option(names = "--centre", paramLabel = "A,B,C", description = "Holds the consensus fixed at this order.")
    void centre(String value) {
        flags.put("centre", value);
    }

    @Option(names = "--items", paramLabel = "A,B,C", description = "Declares the items.")
    void items(String value) {
        flags.put("items", value);
    }

    @Option(
            names = "--identity",
            paramLabel = "none|id|voter",
            description = "Counts only the first event of each id, or each voter's last ballot.")
    void identity(String value) {
        flags.put("identity", value);
    }

    @Option(names = "--window-size", paramLabel = "TIME", description = "How much time a window covers, or all.")
    void windowSize(String value) {
        flags.put("windowSize", value);
    }

    @Option(names = "--closes-at", paramLabel = "TIME", description = "When it closes, such as 2026-03-01T18:00:00Z.")
    void closesAt(String value) {
        flags.put("closesAt", value);
    }

    @Option(names = "--ttl", paramLabel = "TIME", description = "Deletes it once no ballot has come for this long.")
    void ttl(String value) {
        flags.put("ttl", value);
    }

    @Option(names = "--strict", description = "Refuses a ballot that lists anything but the declared items.")
    void strict(boolean value) {
        flags.put("strict", value);
    }

    @Option(
            names = "--hide-results",
            description = "Keeps the results off the wall and from readers without the token, until it closes.")
    void hideResults(boolean value) {
        flags.put("hideResults", value);
    }

    @Option(
            names = "--omitted",
            paramLabel = "below|unseen",
            description =
                    "With unseen, a ballot says nothing of the items that it leaves out, and voters compare pairs.")
    void omitted(String value) {
        flags.put("omitted", value);
    }

    @Option(names = "--blocs", paramLabel = "N|auto", description = "How many voter blocs to fit.")
    void blocs(String value) {
        flags.put("blocs", value);
    }

    @Override
    void prepare(Terminal terminal) {
        ObjectNode fields = file == null ? flags.objectNode() : read(file, terminal);
        fields.setAll(flags);
        // A definition lists names as an array, whichever way they were given.
        for (Setting<List<String>> list : List.of(Setting.CENTRE, Setting.ITEMS)) {
            if (flags.has(list.key())) {
                Settings.of(Map.of(list.key(), flags.get(list.key()).asText()))
                        .get(list)
                        .forEach(fields.putArray(list.key())::add);
            }
        }
        for (String number : List.of("t", "blocs")) {
            if (flags.path(number).asText().matches("\\d{1,9}")) {
                fields.put(number, flags.get(number).asInt());
            }
        }
        definition = Definition.of(fields);
    }

    @Override
    void run(Terminal terminal, Cluster cluster, String poll) {
        try (PollDesk desk = PollCommand.desk(cluster)) {
            desk.define(poll, definition);
        }
        terminal.out().println(definition.json());
    }

    private static ObjectNode read(String name, Terminal terminal) {
        try (InputStream in = name.equals("-") ? terminal.in() : Files.newInputStream(Path.of(name))) {
            return Definition.tree(in.readNBytes(Definition.MOST_BYTES + 1));
        } catch (IOException | InvalidPathException e) {
            throw new UserException(
                    String.valueOf(FailureException.because("cannot read the definition", e)
                            .getMessage()),
                    e);
        } catch (UserException e) {
            throw new UserException(name + ": " + e.getMessage(), e);
        }
    }
}
