package io.rankstream.streams.internal.settings;

import io.rankstream.estimator.Model;
import io.rankstream.streams.internal.faults.UserException;
import java.util.Map;

/** Keeps {@code model} and {@code omitted} in step: unseen items imply Bradley-Terry's model, and the other way round. */
public final class ModelChoice {
    private static final String MODEL = Setting.MODEL.key();
    private static final String OMITTED = Setting.OMITTED.key();

    private ModelChoice() {}

    /**
     * Puts one source of settings over an earlier one. Whichever of the two keys the later source gives decides for both, so
     * that a flag or a poll's definition need not undo what a file said.
     */
    public static void overlay(Map<String, String> given, Map<String, String> later) {
        if (later.containsKey(MODEL) || later.containsKey(OMITTED)) {
            given.remove(OMITTED);
            if (isUnseen(later) != isUnseen(given)) {
                given.remove(MODEL);
            }
            if (isUnseen(later)) {
                given.remove(Setting.BLOCS.key());
            }
        }
        given.putAll(later);
    }

    static Model of(Settings settings) {
        Model model = settings.get(Setting.MODEL);
        boolean unseen = settings.get(Setting.OMITTED) == Omitted.UNSEEN;
        if (settings.isSet(Setting.MODEL)
                && settings.isSet(Setting.OMITTED)
                && unseen != (model == Model.BRADLEY_TERRY)) {
            throw new UserException("model cannot be '" + model.id() + "' when omitted is '"
                    + settings.get(Setting.OMITTED).id()
                    + "': bradley-terry, and no other model, takes omitted items as"
                    + " unseen. Give one of the two settings");
        }
        return unseen ? Model.BRADLEY_TERRY : model;
    }

    private static boolean isUnseen(Map<String, String> given) {
        return Omitted.UNSEEN.id().equalsIgnoreCase(given.get(OMITTED))
                || Model.BRADLEY_TERRY.id().equalsIgnoreCase(given.get(MODEL));
    }
}
