package dev.satchel.desktop.window.files;

import dev.satchel.client.Item;
import java.util.Comparator;
import java.util.List;

/** How the table is sorted. Folders come first either way. */
record SortOrder(Column column, boolean ascending) {
    static final SortOrder BY_NAME = new SortOrder(Column.NAME, true);

    enum Column {
        NAME,
        PENDING,
        SIZE,
        MODIFIED
    }

    List<Item> sort(List<Item> items) {
        Comparator<Item> byName =
                (one, other) -> naturally(one.path().name(), other.path().name());
        Comparator<Item> order = switch (column) {
            case NAME -> byName;
            case PENDING -> Comparator.comparing(Item::mark).thenComparing(byName);
            case SIZE -> Comparator.comparingLong(Item::size).thenComparing(byName);
            case MODIFIED -> Comparator.comparing(Item::modified).thenComparing(byName);
        };
        return items.stream()
                .sorted(Comparator.comparing((Item item) -> !item.isFolder())
                        .thenComparing(ascending ? order : order.reversed()))
                .toList();
    }

    /** Ignores letter case, and puts {@code IMG_9} before {@code IMG_10}. */
    private static int naturally(String one, String other) {
        int i = 0;
        int j = 0;
        while (i < one.length() && j < other.length()) {
            int digits = digitsAt(one, i);
            int otherDigits = digitsAt(other, j);
            if (digits > 0 && otherDigits > 0 && digits != otherDigits) {
                return digits - otherDigits;
            }
            int difference = Character.toLowerCase(one.charAt(i++)) - Character.toLowerCase(other.charAt(j++));
            if (difference != 0) {
                return difference;
            }
        }
        return one.length() - other.length();
    }

    private static int digitsAt(String text, int start) {
        int end = start;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end - start;
    }
}
