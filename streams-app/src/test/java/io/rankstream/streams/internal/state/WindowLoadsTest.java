package io.rankstream.streams.internal.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.rankstream.estimator.Limit;
import io.rankstream.estimator.LimitExceededException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WindowLoadsTest {
    /** So large that the limit on the total is reached with a handful of items. */
    private static final long UNIT = Limit.TOTAL.max() / 120;

    private record Offer(long pane, Set<String> items, long placements) {}

    @Test
    void shouldRefuseExactlyWhatWouldTakeAWindowPastALimit() {
        Random random = new Random(11);
        int refusals = 0;
        for (int round = 0; round < 300; round++) {
            int size = 1 + random.nextInt(6);
            WindowLoads loads = new WindowLoads(size);
            List<Offer> taken = new ArrayList<>();
            for (int step = 0; step < 60; step++) {
                long firstOpen = step / 6 - 5;
                Offer offer = new Offer(
                        firstOpen + random.nextInt(10),
                        new HashSet<>(List.of("i" + random.nextInt(15), "i" + random.nextInt(15))),
                        UNIT * (1 + random.nextInt(3)));
                loads.forgetBefore(firstOpen - size + 1);

                boolean admitted = admits(loads, offer);

                assertThat(admitted).as("round %d, step %d", round, step).isEqualTo(fits(offer, taken, size));
                refusals += admitted && taken.add(offer) ? 0 : 1;
            }
        }
        assertThat(refusals).isBetween(1_000, 15_000);
    }

    private static boolean admits(WindowLoads loads, Offer offer) {
        try {
            loads.admit(offer.pane(), offer.items(), offer.placements());
            return true;
        } catch (LimitExceededException e) {
            return false;
        }
    }

    private static boolean fits(Offer offer, List<Offer> taken, int size) {
        List<Offer> all = Stream.concat(taken.stream(), Stream.of(offer)).toList();
        return all.stream()
                .map(Offer::pane)
                .filter(window -> window >= offer.pane() && window < offer.pane() + size)
                .allMatch(window -> {
                    List<Offer> held = all.stream()
                            .filter(each -> each.pane() <= window && each.pane() > window - size)
                            .toList();
                    long items = held.stream()
                            .flatMap(each -> each.items().stream())
                            .distinct()
                            .count();
                    return items
                                    * held.stream()
                                            .mapToLong(each -> each.placements() / UNIT)
                                            .sum()
                            <= 120;
                });
    }
}
