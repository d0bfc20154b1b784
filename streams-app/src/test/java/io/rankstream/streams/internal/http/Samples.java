package io.rankstream.streams.internal.http;

import io.rankstream.estimator.Ballot;
import io.rankstream.schemas.DriftReport;
import io.rankstream.schemas.ItemRank;
import io.rankstream.schemas.ModelSnapshot;
import io.rankstream.schemas.PairChange;
import io.rankstream.streams.internal.settings.Settings;
import io.rankstream.streams.internal.snapshots.SnapshotSeries;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Made-up snapshots, for tests of what carries and shows them. */
final class Samples {
    private Samples() {}

    static Instant minute(int minute) {
        return Instant.parse("2026-03-01T12:00:00Z").plusSeconds(60L * minute);
    }

    /** The window that ends at that minute, with every rank certain. */
    static ModelSnapshot snapshot(String poll, int minute, long ballots, String... centre) {
        return ModelSnapshot.newBuilder()
                .setPoll(poll)
                .setModel("igm")
                .setWindowEnd(minute(minute).toString())
                .setBallots(ballots)
                .setItems(centre.length)
                .setTMax(centre.length)
                .setT(1)
                .setCentre(List.of(centre))
                .setTheta(List.of(0.5))
                .setLogLikelihood(-1)
                .setInversions(1)
                .setOptimal(true)
                .setSelection(List.of())
                .setThetaCorrected(List.of())
                .setThetaStdError(List.of())
                .setFirstChoices(List.of())
                .setHeadToHead(List.of())
                .setPanes(List.of())
                .setWarnings(List.of())
                .setDrift(null)
                .setCentreErrorBounds(null)
                .setRanks(IntStream.rangeClosed(1, centre.length)
                        .mapToObj(rank -> new ItemRank(centre[rank - 1], rank, rank, rank))
                        .toList())
                .build();
    }

    /** Twelve windows fitted by the real estimator: Ada leads, until opinion swings to Cy. */
    static List<ModelSnapshot> swing(String poll) {
        SnapshotSeries series = new SnapshotSeries(poll, Settings.of(Map.of("window.size", "4m")));
        for (int minute = 0; minute < 12; minute++) {
            series.accept(new Ballot(List.of("Ada", "Bo", "Cy", "Di"), minute < 9 ? 60 : 5), minute(minute));
            series.accept(new Ballot(List.of("Bo", "Di", "Ada", "Cy"), 10), minute(minute));
            series.accept(new Ballot(List.of("Cy", "Ada", "Bo", "Di"), minute < 9 ? 30 : 85), minute(minute));
        }
        List<ModelSnapshot> windows = new ArrayList<>();
        series.forEach(windows::add);
        return windows;
    }

    /** Fitted by the real estimator to pairs: Ada and Bo are level and ahead of Cy, and no ballot links Di and Ed to them. */
    static ModelSnapshot scored(String poll) {
        return fit(
                poll,
                Map.of("omitted", "unseen"),
                new Ballot(List.of("Ada", "Cy"), 90),
                new Ballot(List.of("Cy", "Ada"), 10),
                new Ballot(List.of("Bo", "Cy"), 90),
                new Ballot(List.of("Cy", "Bo"), 10),
                Ballot.ofGroups(List.of(List.of("Ada", "Bo")), 3),
                Ballot.of("Di", "Ed"),
                Ballot.of("Ed", "Di"));
    }

    /** Fitted by the real estimator: 60% of the voters give this order, and the rest its reverse. */
    static ModelSnapshot divided(String poll, String... order) {
        List<String> reversed = new ArrayList<>(List.of(order));
        Collections.reverse(reversed);
        return fit(poll, Map.of("blocs", "2"), new Ballot(List.of(order), 60), new Ballot(reversed, 40));
    }

    private static ModelSnapshot fit(String poll, Map<String, String> settings, Ballot... ballots) {
        SnapshotSeries series = new SnapshotSeries(poll, Settings.of(settings));
        Stream.of(ballots).forEach(ballot -> series.accept(ballot, minute(0)));
        List<ModelSnapshot> windows = new ArrayList<>();
        series.forEach(windows::add);
        return windows.get(0);
    }

    /** A window in which Bo has gained on Ada since the first minute. */
    static ModelSnapshot drifted(String poll, int minute, double size) {
        ModelSnapshot snapshot = snapshot(poll, minute, 100, "Bo", "Ada");
        snapshot.setDrift(new DriftReport(minute(1).toString(), "", List.of(new PairChange("Bo", "Ada", 0.25, 0.75))));
        snapshot.getDrift().setSize(size);
        return snapshot;
    }

    /** About 800 kB as JSON. */
    static ModelSnapshot large(String poll, int minute, long ballots) {
        return snapshot(
                poll,
                minute,
                ballots,
                IntStream.range(0, 200).mapToObj(i -> i + "x".repeat(2_000)).toArray(String[]::new));
    }
}
