package io.rankstream.estimator.internal.fit;

import io.rankstream.estimator.internal.centre.CentreSearch;
import io.rankstream.estimator.internal.counts.Band;
import io.rankstream.estimator.internal.counts.IndexedCounts;
import io.rankstream.estimator.internal.counts.Precedence;
import io.rankstream.estimator.internal.evidence.Evidence;
import io.rankstream.estimator.internal.model.Friedman;
import io.rankstream.estimator.internal.uncertainty.SubsetSigns;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every fit of the stage counts begins and ends with: the items, any fixed centre, and the warnings that need no model. */
public final class StageFit {
    private final FitOptions options;
    private final Warnings warnings;
    private final IndexedCounts indexed;

    public StageFit(Evidence evidence, FitOptions options, Warnings warnings) {
        this.options = options;
        this.warnings = warnings;
        indexed = new IndexedCounts(evidence.stages(), options.unlisted(evidence.items()));
        if (SubsetSigns.areIn(evidence.stages())) {
            warnings.add(
                    WarningCode.LOOKS_LIKE_SUBSETS,
                    "These ballots look like comparisons of the items that were shown. This model ranks every item that a"
                            + " ballot leaves out below the rest, so it favours items that are shown often, and nothing is"
                            + " called settled. Use --omitted unseen, or \"omitted\": \"unseen\" in a poll's definition.");
        }
        warnings.checkDeclared(options, evidence.items());
    }

    public IndexedCounts indexed() {
        return indexed;
    }

    public List<String> names(int[] items) {
        return Arrays.stream(items).mapToObj(indexed::name).toList();
    }

    /** The fixed centre and then the items that it leaves out, or null if there is none. Each call adds its warnings again, so call it once. */
    public int @Nullable [] fixedCentre() {
        if (options.centre().isEmpty()) {
            return null;
        }
        Map<String, Integer> ids = new HashMap<>();
        for (int item = 0; item < indexed.items(); item++) {
            ids.put(indexed.name(item), item);
        }
        Set<String> named = new HashSet<>(options.centre());
        IntPredicate isNamed = item -> named.contains(indexed.name(item));
        int[] leftOut = Arrays.stream(indexed.firstListedAt(0, indexed.stages()))
                .filter(isNamed.negate())
                .toArray();
        warnings.addOfItems(
                WarningCode.CENTRE_EXTENDED,
                "The ballots list items that the fixed centre lacks, which go below it: ",
                names(leftOut));
        warnings.addOfItems(
                WarningCode.UNSEEN_ITEMS,
                "The fixed centre has items that no ballot lists: ",
                names(Arrays.stream(indexed.unlisted())
                        .filter(isNamed.and(
                                item -> item >= indexed.store().items().size()))
                        .toArray()));
        return Stream.of(
                        options.centre().stream().mapToInt(name -> Objects.requireNonNull(ids.get(name))),
                        Arrays.stream(CentreSearch.arrange(indexed, leftOut, 0).items()),
                        Arrays.stream(indexed.unlisted()).filter(isNamed.negate()))
                .flatMapToInt(part -> part)
                .toArray();
    }

    /** Warns if the ballots are too few, all agree with the centre, or could be noise. */
    public void examineAgreement(boolean noInversions) {
        long ballots = indexed.store().ballots();
        warnings.checkSize(indexed.items(), ballots);
        boolean unanimous = noInversions && indexed.ballots(0) > 0;
        if (ballots == 1 || indexed.items() == 1) {
            return;
        }
        if (unanimous) {
            warnings.add(
                    WarningCode.UNANIMOUS,
                    "Every ballot agrees with the centre at the stages used, so theta is infinite.");
        } else if (Friedman.looksLikeNoise(indexed)) {
            warnings.add(
                    WarningCode.NO_CONSENSUS,
                    "These ballots could well be random: they show no clear preference among the items.");
        }
    }

    /** Warns if another item beats the leader head to head. Only an item that is listed often enough has its row read. */
    public void examineRivals(int[] centre) {
        Precedence precedence = indexed.precedence();
        long[] everyStage = indexed.store().everyStage();
        long leader = precedence.listed(centre[0], everyStage);
        int[] items = Arrays.stream(centre)
                .filter(item -> item == centre[0] || precedence.listed(item, everyStage) > leader / 2)
                .toArray();
        Precedence.Rows rows =
                precedence.rows(everyStage, () -> new Band(items, place -> 0, place -> place == 0 ? items.length : 1));
        long[] losses = new long[items.length];
        rows.preferences(items, 0, losses);
        long[] wins = new long[items.length];
        long[] row = new long[2];
        int rival = 0;
        for (int place = 1; place < items.length; place++) {
            if (precedence.listed(items[place], everyStage) > losses[place]) {
                rows.preferences(new int[] {items[0], items[place]}, 1, row);
                wins[place] = row[0];
                rival = wins[place] - losses[place] > wins[rival] - losses[rival] ? place : rival;
            }
        }
        if (rival > 0) {
            warnings.leaderBeaten(
                    indexed.name(items[0]), indexed.name(items[rival]), wins[rival], losses[rival], centre.length);
        }
    }
}
