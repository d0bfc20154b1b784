package io.rankstream.streams.internal.cli;

import io.rankstream.estimator.Ballot;
import io.rankstream.estimator.Limit;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.internal.names.Names;
import io.rankstream.estimator.sampling.Sampler;
import io.rankstream.estimator.sampling.StageLaw;
import io.rankstream.streams.internal.events.Event;
import io.rankstream.streams.internal.events.EventJson;
import io.rankstream.streams.internal.faults.UserException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Prints seeded sample events. */
@Command(
        name = "simulate",
        description = {
            "Prints sample ballots as JSON Lines.",
            "The same flags give the same ballots. See docs/library.md."
        },
        footer = {
            "",
            "Examples:",
            "  rankstream simulate --model mallows --items Ada,Bo,Cy | rankstream fit -",
            "  rankstream simulate --theta 1,0.9,0.8 --ballots 5000 --seed 7",
            "  rankstream simulate --skips 5,2,1 --depth 20"
        })
final class SimulateCommand implements Runnable {
    private static final int DEFAULT_LENGTH = 10;

    /** Asking whether the reader has gone flushes the output, so it is done only this often. */
    private static final int BATCH = 1024;

    @ParentCommand
    private Main main;

    @Option(
            names = "--model",
            paramLabel = "NAME",
            description =
                    "igm (default), igm-single, igm-tied, mallows, gm, spearman, bradley-terry, or multistage with --skips.")
    private @Nullable String model;

    @Option(
            names = "--theta",
            paramLabel = "A,B,...",
            description =
                    "How strongly ballots agree at each stage, from 0 up; the last serves all later stages. For bradley-terry, each item's lead in score over the next. Default: 1.")
    private @Nullable String theta;

    @Option(
            names = "--skips",
            paramLabel = "W0,W1,...",
            description = "In place of --model and --theta: the weights with which a stage skips 0, 1, ... of the items"
                    + " left. Once gives a p-shifted permutation; once for each stage, a P-shifted one; with --items, a"
                    + " multistage model.")
    private List<String> skips = new ArrayList<>();

    @Option(
            names = "--items",
            paramLabel = "N|A,B,C",
            description = "How many items, named 1, 2, ...; or their names, best first. Each stage's law is cut to the"
                    + " items left. Default: no limit, but 10 for a closed set, or one more than the stages given.")
    private @Nullable String items;

    @Option(
            names = "--depth",
            paramLabel = "N",
            description =
                    "Items on each ballot. Default: all of --items, or 2 for bradley-terry; with no limit on items, 10, or the number of"
                            + " stages if igm or --skips gives several.")
    private @Nullable Integer depth;

    @Option(names = "--ballots", paramLabel = "N", description = "How many ballots. Default: 1000.")
    private long ballots = 1000;

    @Option(names = "--seed", paramLabel = "N", description = "Another seed gives other ballots. Default: 1.")
    private long seed = 1;

    @Option(names = "--poll", paramLabel = "NAME", description = "The poll's name. Default: simulated.")
    private String poll = "simulated";

    @Override
    public void run() {
        String name = flag("--poll", () -> Names.poll(poll));
        Model chosen = flag("--model", () -> model == null ? Model.IGM : Model.of(model));
        List<StageLaw> stages = flag(lawFlag(), () -> skips.isEmpty() ? geometricLaws(chosen) : tabledLaws(chosen));
        List<String> closed = flag("--items", () -> closedItems(chosen, stages.size()));
        int length = flag("--depth", () -> length(chosen, stages.size(), closed.size()));
        IntFunction<int[]> draws = flag(lawFlag(), () -> draws(chosen, stages, closed.size()));
        if (ballots < 0) {
            throw new UserException("--ballots: must be 0 or more, not " + ballots);
        }
        IntFunction<String> centre = closed.isEmpty() ? SimulateCommand::number : closed::get;
        PrintWriter out = main.terminal().out();
        for (long i = 1; i <= ballots; i++) {
            Ballot ballot = new Ballot(
                    Arrays.stream(draws.apply(length)).mapToObj(centre).toList(), 1);
            out.append(EventJson.write(new Event(name, ballot, null))).append('\n');
            if (i % BATCH == 0 && main.terminal().outputIsLost()) {
                return;
            }
        }
    }

    /** From a ballot's length to its items' places in the centre. */
    private IntFunction<int[]> draws(Model chosen, List<StageLaw> stages, int closedItems) {
        return switch (chosen) {
            case SPEARMAN -> Sampler.spearman(closedItems, thetas()[0], seed)::next;
            case BRADLEY_TERRY -> new ShownSubsets(closedItems, thetas()[0], seed)::next;
            default ->
                (closedItems == 0 ? Sampler.open(stages, seed) : Sampler.closed(closedItems, stages, seed))::next;
        };
    }

    private double[] thetas() {
        return numbers(Objects.toString(theta, "1"));
    }

    private String lawFlag() {
        return skips.isEmpty() ? "--theta" : "--skips";
    }

    private List<StageLaw> geometricLaws(Model chosen) {
        if (chosen == Model.MULTISTAGE) {
            throw new IllegalArgumentException("multistage has no theta; give each stage's law with --skips");
        }
        double[] values = thetas();
        if (values.length > 1 && !Set.of(Model.IGM, Model.IGM_TIED, Model.GM).contains(chosen)) {
            throw new IllegalArgumentException(chosen.id() + " takes one value, not " + values.length);
        }
        return StageLaw.geometrics(values);
    }

    private List<StageLaw> tabledLaws(Model chosen) {
        if ((model != null && chosen != Model.MULTISTAGE) || theta != null) {
            throw new IllegalArgumentException("it gives the whole law, so leave out --model and --theta");
        }
        return skips.stream().map(row -> StageLaw.of(numbers(row))).toList();
    }

    /** The centre, or nothing if the set of items is open. */
    private List<String> closedItems(Model chosen, int stages) {
        if (items == null) {
            boolean closed =
                    !Set.of(Model.IGM, Model.IGM_SINGLE, Model.IGM_TIED).contains(chosen);
            return closed ? numbered(stages > 1 ? stages + 1 : DEFAULT_LENGTH) : List.of();
        }
        if (items.matches("[1-9]\\d{0,8}")) {
            return numbered(Integer.parseInt(items));
        }
        List<String> names =
                Arrays.stream(items.split(",", -1)).map(Names::item).toList();
        if (names.size() < 2 || names.contains("") || Set.copyOf(names).size() < names.size()) {
            throw new IllegalArgumentException("give a number from 1 to " + Limit.WINDOW_ITEMS.max()
                    + ", or different names with commas between, not '" + items + "'");
        }
        return names;
    }

    private int length(Model chosen, int stages, int closedItems) {
        int natural = chosen == Model.IGM && stages > 1 ? stages : DEFAULT_LENGTH;
        int whole = chosen == Model.BRADLEY_TERRY ? Math.min(2, closedItems) : closedItems;
        int length = depth != null ? depth : closedItems > 0 ? whole : natural;
        if (length < 1 || (closedItems > 0 && length > closedItems)) {
            throw new IllegalArgumentException("must be "
                    + (closedItems > 0 ? "from 1 to the " + closedItems + " items (see --items)" : "1 or more")
                    + ", not " + length);
        }
        Limit.BALLOT_ITEMS.check(length);
        return length;
    }

    private static List<String> numbered(int items) {
        Limit.WINDOW_ITEMS.check(items);
        return IntStream.range(0, items).mapToObj(SimulateCommand::number).toList();
    }

    private static String number(int place) {
        return Integer.toString(place + 1);
    }

    private static double[] numbers(String list) {
        try {
            return Arrays.stream(list.split(",", -1))
                    .mapToDouble(text -> new BigDecimal(text.strip()).doubleValue())
                    .toArray();
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("give numbers with commas between, not '" + list + "'", e);
        }
    }

    /** Names the flag in whatever its value is refused for. */
    private static <T> T flag(String name, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw new UserException(name + ": " + e.getMessage(), e);
        }
    }
}
