package io.rankstream.estimator.internal.counts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the items from 0 in order of arrival. No result may depend on that order. */
public final class ItemIds {
    /** The id of a name that has none. */
    public static final int UNKNOWN = -1;

    private final List<String> names = new ArrayList<>();

    // Voters choose the names, and HashMap stays fast when their hash codes collide.
    private Map<String, Integer> ids = new HashMap<>();

    public int size() {
        return names.size();
    }

    /** The names, by id. */
    public List<String> names() {
        return Collections.unmodifiableList(names);
    }

    public String name(int id) {
        return names.get(id);
    }

    /** Spares the first so many names the growing of the table. It does nothing once there is a name. */
    public void expect(int count) {
        if (names.isEmpty()) {
            ids = new HashMap<>(count + count / 3 + 1);
        }
    }

    /** The name's id, or {@link #UNKNOWN}. */
    public int find(String name) {
        Integer id = ids.get(name);
        return id == null ? UNKNOWN : id;
    }

    /** By id, each item's place in a list of distinct names, or {@link #UNKNOWN} if the list lacks it. */
    public int[] placesIn(List<String> order) {
        int[] places = new int[size()];
        Arrays.fill(places, UNKNOWN);
        int place = 0;
        for (String name : order) {
            int id = find(name);
            if (id != UNKNOWN) {
                places[id] = place;
            }
            place++;
        }
        return places;
    }

    public int findOrAdd(String name) {
        int id = find(name);
        return id == UNKNOWN ? add(name) : id;
    }

    /** Gives the next id to a name that has none. */
    public int add(String name) {
        int id = names.size();
        if (ids.putIfAbsent(name, id) != null) {
            throw new IllegalArgumentException("\"" + name + "\" is named twice");
        }
        names.add(name);
        return id;
    }
}
