package io.rankstream.streams.internal.refit;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which poll is fitted next. Once an interval, the polls that have changed join the back of the line. A poll is
 * never in the line twice, nor while it is being fitted. The marks that survive a restart are in each poll's stored
 * history.
 */
final class RefitQueue {

    private final long interval;
    private final Set<String> changed = new LinkedHashSet<>();

    private final Set<String> due = new LinkedHashSet<>();
    private final Set<String> taken = new HashSet<>();
    private final Set<String> hurried = new HashSet<>();
    private final Map<String, Long> retryTimes = new HashMap<>();

    /** The polls that have a window ahead of the clock, and when the first such window begins. */
    private final Map<String, Long> ahead = new HashMap<>();

    private long nextRound = Long.MIN_VALUE;

    RefitQueue(long interval) {
        this.interval = interval;
    }

    void changed(String poll) {
        if (!due.contains(poll)) {
            changed.add(poll);
        }
    }

    /** Puts a poll in line without waiting for the next round. */
    void hurry(String poll) {
        if (taken.contains(poll)) {
            hurried.add(poll);
        } else {
            makeDue(poll);
        }
    }

    /** How many polls are waiting or being fitted. A poll that has changed during its fit counts twice. */
    int size() {
        return changed.size() + due.size() + taken.size();
    }

    /** Sets a poll aside until one of its windows begins. The poll does not count towards the {@link #size} meanwhile. */
    void wakeAt(String poll, long time) {
        ahead.put(poll, time);
    }

    boolean hasPollsToWake() {
        return !ahead.isEmpty();
    }

    /** Starts a round, if it is time for one. */
    void advance(long now) {
        // The second test is for a wall clock that has been set back.
        if (now < nextRound && now >= nextRound - interval) {
            return;
        }
        nextRound = now - Math.floorMod(now, interval) + interval;
        retryTimes.values().removeIf(until -> until <= now);
        ahead.entrySet().removeIf(poll -> {
            boolean begun = poll.getValue() <= now;
            if (begun) {
                changed(poll.getKey());
            }
            return begun;
        });
        changed.stream()
                .filter(poll -> !taken.contains(poll) && !retryTimes.containsKey(poll))
                .toList()
                .forEach(this::makeDue);
    }

    /** The next poll to fit, which must be given back with {@link #done} or {@link #failed}. */
    @Nullable
    String take() {
        if (due.isEmpty()) {
            return null;
        }
        String poll = due.iterator().next();
        due.remove(poll);
        taken.add(poll);
        return poll;
    }

    /** A poll that has windows left over from this round goes to the back of the line at once. */
    void done(String poll, boolean windowsLeft) {
        taken.remove(poll);
        if (hurried.remove(poll) || windowsLeft) {
            makeDue(poll);
        }
    }

    void failed(String poll, long retryAt) {
        taken.remove(poll);
        hurried.remove(poll);
        changed.add(poll);
        retryTimes.put(poll, retryAt);
    }

    private void makeDue(String poll) {
        changed.remove(poll);

        due.add(poll);
    }
}
