package io.rankstream.streams.internal.cli;

import io.rankstream.streams.internal.settings.Setting;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Flags that stand for the estimator's and the windows' settings. */
final class ModelOptions {
    @Option(
            names = "--model",
            paramLabel = "NAME",
            description = "igm (default), igm-single, igm-tied, mallows, gm, bradley-terry, spearman or multistage."
                    + " See docs/models.md.")
    private @Nullable String model;

    @Option(
            names = "--t",
            paramLabel = "N|auto",
            description = "How many places of each ballot the model uses. Default: auto.")
    private @Nullable String modelSize;

    @Option(
            names = "--cutoff",
            paramLabel = "SHARE",
            description = "Caps an automatic t at this share of the longest ballot. Default: 0.5.")
    private @Nullable String cutoff;

    @Option(names = "--centre", paramLabel = "A,B,C", description = "Holds the consensus fixed at this order.")
    private @Nullable String centre;

    @Option(
            names = "--items",
            paramLabel = "A,B,C",
            description = "Declares items, including any that no ballot lists.")
    private @Nullable String items;

    @Option(
            names = "--effort",
            paramLabel = "LEVEL",
            description = "How hard to search for the consensus: quick, normal (default) or thorough.")
    private @Nullable String effort;

    @Option(
            names = "--window-size",
            paramLabel = "TIME",
            description = "How much time a window covers, such as 7d. Default: all.")
    private @Nullable String windowSize;

    @Option(names = "--window-advance", paramLabel = "TIME", description = "The step between windows. Default: 1m.")
    private @Nullable String windowAdvance;

    @Option(
            names = "--window-origin",
            paramLabel = "WHEN",
            description =
                    "A time at which a step begins, such as monday or 2026-01-05T06:00. Default: the start of 1970.")
    private @Nullable String windowOrigin;

    @Option(
            names = "--window-zone",
            paramLabel = "ZONE",
            description = "The zone whose midnights begin days, such as Europe/Paris. Default: UTC.")
    private @Nullable String windowZone;

    @Option(
            names = "--identity",
            paramLabel = "none|id|voter",
            description = "Counts only the first event of each id, or each voter's last ballot. Default: none.")
    private @Nullable String identity;

    @Option(
            names = "--omitted",
            paramLabel = "below|unseen",
            description = "Whether items that a ballot leaves out rank below the rest (default), or were not shown.")
    private @Nullable String omitted;

    @Option(names = "--blocs", paramLabel = "K|auto", description = "Also finds this many voter blocs. Default: 1.")
    private @Nullable String blocs;

    /** The settings that the given flags stand for, as {@link SettingsOptions#load} takes them. */
    Map<String, String> flags() {
        Map<String, String> flags = new HashMap<>();
        put(flags, Setting.MODEL, model);
        put(flags, Setting.MODEL_SIZE, modelSize);
        put(flags, Setting.CUTOFF, cutoff);
        put(flags, Setting.CENTRE, centre);
        put(flags, Setting.ITEMS, items);
        put(flags, Setting.EFFORT, effort);
        put(flags, Setting.WINDOW_SIZE, windowSize);
        put(flags, Setting.WINDOW_ADVANCE, windowAdvance);
        put(flags, Setting.WINDOW_ORIGIN, windowOrigin);
        put(flags, Setting.WINDOW_ZONE, windowZone);
        put(flags, Setting.IDENTITY, identity);
        put(flags, Setting.OMITTED, omitted);
        put(flags, Setting.BLOCS, blocs);
        return flags;
    }

    private static void put(Map<String, String> flags, Setting<?> setting, @Nullable String value) {
        if (value != null) {
            flags.put(setting.key(), value);
        }
    }
}
