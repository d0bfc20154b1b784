package io.rankstream.streams.internal.polls;

import io.rankstream.streams.internal.state.Life;
import io.rankstream.streams.internal.state.PollState;

/**
 * A working copy of a poll's state, with its rules. A change lasts only once the poll is put back in the {@link
 * PollStore}.
 */
public record Poll(String name, PollState state, Rules rules) {
    public Life life() {
        return state.life();
    }
}
