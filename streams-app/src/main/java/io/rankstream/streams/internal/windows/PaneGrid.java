package io.rankstream.streams.internal.windows;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Where panes begin. Two grids that cut time alike are equal, whichever of their edges was given as the origin.
 *
 * @param advance the length of a pane in milliseconds, on the zone's clock
 * @param shift how long after the start of 1970, on that clock, pane 0 begins; less than the advance
 * @param zone UTC, unless the panes are whole days in a zone whose offset changes
 */
public record PaneGrid(long advance, long shift, ZoneId zone) {
    private static final long DAY = 86_400_000;
    /** Some 36 million years. Past this, the arithmetic of a zone's clock could overflow. */
    private static final long FURTHEST = 1L << 60;

    public PaneGrid {
        if (shift < 0 || shift >= advance || advance > FURTHEST) {
            throw new IllegalArgumentException("panes of " + advance + " ms cannot be shifted by " + shift + " ms");
        }
    }

    /**
     * Panes of whole days follow the zone's clock, so a day may last 23 or 25 hours. Other panes keep their length,
     * since a clock that is put back would run through the same pane twice.
     */
    public static PaneGrid of(Duration advance, Origin origin, ZoneId zone) {
        long length = advance.toMillis();
        return length % DAY == 0 && !zone.getRules().isFixedOffset()
                ? new PaneGrid(length, Math.floorMod(millis(origin.onClockOf(zone)), length), zone)
                : new PaneGrid(length, Math.floorMod(origin.instantIn(zone).toEpochMilli(), length), ZoneOffset.UTC);
    }

    public long paneAt(long epochMillis) {
        long pane = Math.floorDiv(epochMillis - shift, advance);
        if (zone instanceof ZoneOffset || epochMillis < -FURTHEST || epochMillis > FURTHEST) {
            return pane;
        }
        // No zone is a day away from UTC, so each loop takes a step or two at most.
        while (start(pane).toEpochMilli() > epochMillis) {
            pane--;
        }
        while (start(pane + 1).toEpochMilli() <= epochMillis) {
            pane++;
        }
        return pane;
    }

    public Instant start(long pane) {
        Instant inUtc = Instant.ofEpochMilli(pane * advance + shift);
        return zone instanceof ZoneOffset
                ? inUtc
                : LocalDateTime.ofInstant(inUtc, ZoneOffset.UTC).atZone(zone).toInstant();
    }

    /** A value for {@code window.origin} that gives this grid in its zone. */
    public LocalDateTime origin() {
        return LocalDateTime.ofInstant(Instant.ofEpochMilli(shift), ZoneOffset.UTC);
    }

    private static long millis(LocalDateTime time) {
        return time.toInstant(ZoneOffset.UTC).toEpochMilli();
    }
}
