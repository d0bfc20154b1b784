package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.settings.Setting;
import java.util.HashMap;
import java.util.Map;
import picocli.CommandLine.Option;

/** Flags that stand for the estimator's and the windows' settings. */
final class ModelOptions {
    private final Map<String, String> flags = new HashMap<>();

    /** For {@link SettingsOptions#load(Terminal, Map)}. */
    Map<String, String> flags() {
        return flags;
    }

    @Option(names = "--model", paramLabel = "NAME", description = "igm (default), igm-single, igm-tied, mallows or gm.")
    void model(String value) {
        flags.put(Setting.MODEL.key(), value);
    }

    @Option(names = "--t", paramLabel = "N|auto", description = "Model size: how many stages count. Default: auto.")
    void modelSize(String value) {
        flags.put(Setting.MODEL_SIZE.key(), value);
    }

    @Option(
            names = "--cutoff",
            paramLabel = "SHARE",
            description = "Caps an automatic t at this share of the longest ballot. Default: 0.5.")
    void cutoff(String value) {
        flags.put(Setting.CUTOFF.key(), value);
    }

    @Option(names = "--centre", paramLabel = "A,B,C", description = "Holds the centre fixed at this order.")
    void centre(String value) {
        flags.put(Setting.CENTRE.key(), value);
    }

    @Option(
            names = "--items",
            paramLabel = "A,B,C",
            description = "Declares items, including any that no ballot lists.")
    void items(String value) {
        flags.put(Setting.ITEMS.key(), value);
    }

    @Option(names = "--effort", paramLabel = "LEVEL", description = "quick, normal (default) or thorough.")
    void effort(String value) {
        flags.put(Setting.EFFORT.key(), value);
    }

    @Option(
            names = "--window-size",
            paramLabel = "TIME|all",
            description = "How much time a window covers, such as 7d. Default: all.")
    void windowSize(String value) {
        flags.put(Setting.WINDOW_SIZE.key(), value);
    }

    @Option(names = "--window-advance", paramLabel = "TIME", description = "The step between windows. Default: 1m.")
    void windowAdvance(String value) {
        flags.put(Setting.WINDOW_ADVANCE.key(), value);
    }
}
