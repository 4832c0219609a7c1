package dev.satchel.client.platform;

import java.util.ArrayList;
import java.util.List;

/** Names the first few of many things, for a message, and counts the rest. */
public final class NameList {
    private static final int MOST_NAMED = 10;

    private final List<String> named = new ArrayList<>();
    private int count;

    public static String of(List<String> names) {
        NameList list = new NameList();
        names.forEach(list::add);
        return list.between("", "");
    }

    public void add(String name) {
        if (count++ < MOST_NAMED) {
            named.add(name);
        }
    }

    /** {@code opening} and the names, followed by {@code closing}; empty if there are none. */
    public String between(String opening, String closing) {
        String more = count > named.size() ? " and " + (count - named.size()) + " more" : "";
        return count == 0 ? "" : opening + String.join(", ", named) + more + closing;
    }
}
