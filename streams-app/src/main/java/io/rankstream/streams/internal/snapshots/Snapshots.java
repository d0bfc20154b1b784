package io.rankstream.streams.internal.snapshots;

import io.rankstream.estimator.Bloc;
import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Drift;
import io.rankstream.estimator.Estimate;
import io.rankstream.estimator.Estimator;
import io.rankstream.estimator.Model;
import io.rankstream.estimator.Score;
import io.rankstream.estimator.StageTotals;
import io.rankstream.estimator.Standings;
import io.rankstream.schemas.DriftReport;
import io.rankstream.schemas.ErrorBounds;
import io.rankstream.schemas.FirstChoiceCount;
import io.rankstream.schemas.ItemRank;
import io.rankstream.schemas.ItemScore;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.PairChange;
import io.rankstream.schemas.PaneSummary;
import io.rankstream.schemas.SizeTrial;
import io.rankstream.schemas.SnapshotWarning;
import io.rankstream.schemas.VoterBloc;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.windows.Windows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The one path from counts to a snapshot, for files and for the stream alike. Thread-safe. */
public final class Snapshots {
    private static final int FIRST_CHOICES = 20;
    private static final int HEAD_TO_HEAD = 12;

    private final Estimator estimator;
    private final Windows windows;
    private final Model model;

    public Snapshots(Settings settings) {
        this.estimator = settings.estimator();
        this.windows = settings.windows();
        this.model = settings.model();
    }

    /** The snapshot of some ballots, with no regard to time. */
    public ModelSnapshot of(String poll, Counts counts) {
        return describe(poll, counts, estimator.fit(counts));
    }

    /**
     * The snapshot of one window.
     *
     * @param parts counts that add up to the window's; they are not changed
     * @param recent the last {@link Windows#SUMMARY_PANES} panes from {@link Windows#firstPaneRead} to the window's
     *     end, oldest first
     */
    public ModelSnapshot of(String poll, long window, List<Counts> parts, List<? extends Pane> recent) {
        Counts counts =
                parts.size() == 1 ? parts.get(0) : new Counts(parts.get(0).kind());
        if (parts.size() > 1) {
            parts.forEach(counts::combine);
        }
        Estimate estimate = estimator.fit(counts);
        ModelSnapshot snapshot = describe(poll, counts, estimate);
        snapshot.setWindowStart(Objects.toString(windows.windowStart(window), null));
        snapshot.setWindowEnd(windows.windowEnd(window).toString());
        snapshot.setPanes(recent.stream()
                .filter(pane -> pane.index() >= windows.firstPane(window))
                .map(pane -> summarise(pane, estimate, snapshot.getCentre()))
                .toList());
        snapshot.setDrift(drift(recent.subList(Math.max(0, recent.size() - Windows.DRIFT_PANES), recent.size())));
        return snapshot;
    }

    /** The result of a poll that closed with no ballots. Every list in it is empty. */
    public ModelSnapshot empty(String poll, long window) {
        return ModelSnapshot.newBuilder()
                .setPoll(poll)
                .setModel(model.id())
                .setWindowStart(Objects.toString(windows.windowStart(window), null))
                .setWindowEnd(windows.windowEnd(window).toString())
                .setBallots(0)
                .setItems(0)
                .setTMax(0)
                .setT(0)
                .setCentre(List.of())
                .setTheta(List.of())
                .setLogLikelihood(0)
                .setInversions(0)
                .setOptimal(true)
                .build();
    }

    private ModelSnapshot describe(String poll, Counts counts, Estimate estimate) {
        ModelSnapshot snapshot = new ModelSnapshot();
        snapshot.setPoll(poll);
        snapshot.setModel(estimate.model().id());
        snapshot.setBallots(estimate.ballots());
        snapshot.setItems(estimate.itemCount());
        snapshot.setTMax(estimate.tMax());
        snapshot.setT(estimate.t());
        snapshot.setSelection(map(
                estimate.selection(),
                trial -> new SizeTrial(trial.t(), finite(trial.theta()), finite(trial.effectiveLength()))));
        snapshot.setCentre(estimate.centre());
        snapshot.setTheta(finite(estimate.theta()));
        snapshot.setThetaCorrected(finite(estimate.thetaCorrected()));
        snapshot.setThetaStdError(finite(estimate.thetaStdError()));
        snapshot.setLogLikelihood(estimate.logLikelihood());
        snapshot.setInversions(estimate.inversions());
        snapshot.setOptimal(estimate.optimal());
        snapshot.setGap(finite(estimate.gap()));
        snapshot.setWarnings(map(estimate.warnings(), w -> new SnapshotWarning(w.code(), w.message())));
        snapshot.setCentreErrorBounds(estimate.centreErrorBounds()
                .map(bounds -> new ErrorBounds(bounds.asymptoticLower(), bounds.upper()))
                .orElse(null));

        Standings standings = Standings.ofEstimate(counts, estimate);
        snapshot.setRanks(map(standings.ranks(), r -> new ItemRank(r.item(), r.rank(), r.low(), r.high())));
        snapshot.setSettled(standings.settled());
        snapshot.setAgreement(finite(standings.agreement()));
        snapshot.setFirstChoices(firstChoices(counts, estimate.centre()));
        snapshot.setHeadToHead(headToHead(counts, estimate.centre()));
        snapshot.setPanes(List.of());
        snapshot.setTies(counts.ties());
        snapshot.setScores(unlessEmpty(map(estimate.scores(), Snapshots::score)));
        snapshot.setBlocs(unlessEmpty(map(estimate.blocs(), Snapshots::bloc)));
        snapshot.setBlocsLogLikelihood(finite(estimate.blocsLogLikelihood()));
        snapshot.setSampled(estimate.sampled());
        snapshot.setStageLaws(model == Model.MULTISTAGE ? estimate.stageLaws() : null);
        return snapshot;
    }

    private static ItemScore score(Score score) {
        ItemScore row = new ItemScore();
        row.setItem(score.item());
        row.setScore(score.score());
        row.setStdError(finite(score.stdError()));
        row.setComparisons(score.comparisons());
        row.setGroup(score.group());
        row.setProvisional(score.provisional());
        return row;
    }

    private static VoterBloc bloc(Bloc bloc) {
        return VoterBloc.newBuilder()
                .setWeight(bloc.weight())
                .setTheta(bloc.theta())
                .setCentre(bloc.centre())
                .build();
    }

    /** The sort is stable, so items that tie stay in the centre's order. */
    private static List<FirstChoiceCount> firstChoices(Counts counts, List<String> centre) {
        return centre.stream()
                .map(item -> new FirstChoiceCount(item, counts.firstChoices(item)))
                .filter(choice -> choice.getBallots() > 0)
                .sorted(Comparator.comparingLong(FirstChoiceCount::getBallots).reversed())
                .limit(FIRST_CHOICES)
                .toList();
    }

    private static List<List<Long>> headToHead(Counts counts, List<String> centre) {
        return Arrays.stream(counts.headToHead(centre.subList(0, Math.min(HEAD_TO_HEAD, centre.size()))))
                .map(row -> Arrays.stream(row).boxed().toList())
                .toList();
    }

    private PaneSummary summarise(Pane pane, Estimate estimate, List<String> centre) {
        StageTotals totals = pane.against(centre);
        // A pane's θ is a Mallows model's, which cannot be set beside these models' results.
        boolean hasTheta = model != Model.BRADLEY_TERRY && model != Model.SPEARMAN;
        return new PaneSummary(
                start(pane),
                totals.ballots(1),
                estimate.inversions(totals),
                hasTheta ? finite(estimate.pooledTheta(totals)) : null);
    }

    private @Nullable DriftReport drift(List<? extends Pane> panes) {
        // A lone pane cannot drift, and is spared its decoding.
        if (panes.size() < 2) {
            return null;
        }
        return Drift.detect(map(panes, Pane::counts))
                .map(drift -> DriftReport.newBuilder()
                        .setSince(start(panes.get(drift.since())))
                        .setMessage(drift.message())
                        .setChanges(map(
                                drift.changes(), c -> new PairChange(c.rising(), c.falling(), c.before(), c.after())))
                        .setSize(drift.size())
                        .build())
                .orElse(null);
    }

    private String start(Pane pane) {
        return windows.paneStart(pane.index()).toString();
    }

    private static <A, B> List<B> map(List<? extends A> list, Function<A, B> function) {
        return list.stream().map(function).toList();
    }

    private static <T> @Nullable List<T> unlessEmpty(List<T> list) {
        return list.isEmpty() ? null : list;
    }

    /** JSON has no infinity, so null stands for it. */
    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    private static @Nullable Double finite(OptionalDouble value) {
        return finite(value.orElse(Double.POSITIVE_INFINITY));
    }

    private static List<@Nullable Double> finite(List<Double> values) {
        return values.stream()
                .<@Nullable Double>map(value -> finite(value.doubleValue()))
                .toList();
    }
}
