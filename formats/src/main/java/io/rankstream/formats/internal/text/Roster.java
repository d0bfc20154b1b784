package io.rankstream.formats.internal.text;

import io.rankstream.formats.internal.ballots.Report;
import io.rankstream.formats.internal.source.Lines;
import io.rankstream.formats.internal.source.Unicode;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that a file declares for the ids in its ballots. Two ids never become one item. */
final class Roster<K> {
    private final Map<K, String> names = new HashMap<>();
    private final Map<String, K> ids = new HashMap<>();
    private final Report report;

    Roster(Report report) {
        this.report = report;
    }

    void declare(K id, String given) {
        String name = Unicode.composed(Lines.trim(given));
        name = name.isEmpty() ? id.toString() : name;
        K owner = ids.putIfAbsent(name, id);
        if (owner != null && !owner.equals(id)) {
            String other = name + " (" + id + ")";
            report.warn(
                    "two items are named " + Report.quote(name) + "; the later is counted as " + Report.quote(other));
            name = other;
        }
        names.put(id, name);
    }

    @Nullable
    String name(K id) {
        return names.get(id);
    }

    int size() {
        return names.size();
    }
}
