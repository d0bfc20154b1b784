package io.rankstream.streams.internal.settings;

import io.rankstream.estimator.Counts;
import io.rankstream.estimator.Model;
import java.util.Map;

/** The rules that a poll's stored counts were made by, and that it therefore keeps once it has ballots. */
public record Counting(Identity identity, Counts.Kind kind) {
    /** The rules of a poll that asks for no identity and keeps only stage counts. */
    public static final Counting PLAIN = new Counting(Identity.NONE, Counts.Kind.STAGES);

    /** The rules of a poll that begins under these settings. */
    public static Counting of(Settings settings) {
        return new Counting(settings.get(Setting.IDENTITY), settings.estimator().needs());
    }

    /** Whether a fit that needs counts of that kind can be made from these. */
    public boolean serves(Counts.Kind needed) {
        return needed == kind || (needed == Counts.Kind.STAGES && kind == Counts.Kind.WHOLE);
    }

    /** The nearest settings whose model these counts serve. */
    public Settings servable(Settings wanted) {
        if (serves(wanted.estimator().needs())) {
            return wanted;
        }
        if (kind == Counts.Kind.PAIRS || wanted.omitted() == Omitted.UNSEEN) {
            return wanted.with(
                    Setting.OMITTED.key(), (kind == Counts.Kind.PAIRS ? Omitted.UNSEEN : Omitted.BELOW).id());
        }
        Model model = wanted.model() == Model.MULTISTAGE ? Model.MALLOWS : wanted.model();
        return wanted.with(Map.of(Setting.MODEL.key(), model.id(), Setting.BLOCS.key(), "1"));
    }
}
