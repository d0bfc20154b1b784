package io.rankstream.estimator.internal.counts;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the items from 0 in order of arrival. No result may depend on that order. */
public final class ItemIds {
    /** The id of a name that has none. */
    public static final int UNKNOWN = -1;

    /** Voters choose the names, so their hash codes may all collide. A name is looked for in no more slots than this. */
    private static final int PROBES = 8;

    private String[] names = new String[8];
    private int size;

    /** Open addressing, at most half full. A slot holds a name's hash code above its id plus one, or 0. */
    private long[] slots = new long[2 * names.length];

    /** The names whose slots were all taken. HashMap stays fast when hash codes collide. */
    private final Map<String, Integer> overflow = new HashMap<>();

    public int size() {
        return size;
    }

    /** The names so far, by id. */
    public List<String> names() {
        return Collections.unmodifiableList(Arrays.asList(names).subList(0, size));
    }

    public String name(int id) {
        return names[id];
    }

    /** The name's id, or {@link #UNKNOWN}. */
    public int find(String name) {
        int hash = name.hashCode();
        for (int probe = 0; probe < PROBES; probe++) {
            long slot = slots[slotOf(hash, probe)];
            if (slot == 0) {
                return UNKNOWN;
            }
            int id = (int) slot - 1;
            if ((int) (slot >> Integer.SIZE) == hash && name.equals(names[id])) {
                return id;
            }
        }
        return overflow.getOrDefault(name, UNKNOWN);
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
        return id == UNKNOWN ? append(name) : id;
    }

    /** Gives the next id to a name that has none. */
    public int add(String name) {
        if (find(name) != UNKNOWN) {
            throw new IllegalArgumentException("\"" + name + "\" is named twice");
        }
        return append(name);
    }

    /** Makes room for so many names in all. */
    public void reserve(int total) {
        if (total > names.length) {
            names = Arrays.copyOf(names, 2 * Integer.highestOneBit(total - 1));
            slots = new long[2 * names.length];
            overflow.clear();
            for (int id = 0; id < size; id++) {
                index(id);
            }
        }
    }

    private int append(String name) {
        reserve(size + 1);
        names[size] = name;
        index(size);
        return size++;
    }

    private void index(int id) {
        int hash = names[id].hashCode();
        for (int probe = 0; probe < PROBES; probe++) {
            if (slots[slotOf(hash, probe)] == 0) {
                slots[slotOf(hash, probe)] = (long) hash << Integer.SIZE | (id + 1);
                return;
            }
        }
        overflow.put(names[id], id);
    }

    private int slotOf(int hash, int probe) {
        return (((hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(slots.length - 1)) + probe) & (slots.length - 1);
    }
}
