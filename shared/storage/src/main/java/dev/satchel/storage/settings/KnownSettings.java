package dev.satchel.storage.settings;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The keys that a settings file may hold. */
record KnownSettings(List<Setting<?>> settings) {
    /** Throws {@link IllegalArgumentException} with words for the user if the key is unknown or the value wrong. */
    void check(String key, String value) {
        Setting<?> setting = settings.stream()
                .filter(candidate ->
                        candidate.key().equals(key) || candidate.nameIn(key).isPresent())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(unknown(key)));
        try {
            requireNonNull(setting.parser().apply(value));
        } catch (IllegalArgumentException e) {
            // The value is not repeated, as it may be a secret.
            throw new IllegalArgumentException("'%s' must be %s.".formatted(key, e.getMessage()), e);
        }
    }

    private String unknown(String key) {
        String advice = settings.stream()
                .map(setting -> setting.named(middleOf(key)).key())
                .min(Comparator.comparingInt(candidate -> distance(key, candidate)))
                .map("The nearest one is '%s'."::formatted)
                .orElse("Remove it.");
        return "'%.80s' is not a setting. %s".formatted(key, advice);
    }

    private static String middleOf(String key) {
        String[] parts = key.split("\\.", -1);
        return parts.length > 2 ? parts[1] : "NAME";
    }

    /** How many letters must be added, dropped or changed to turn one text into the other. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int changed = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(changed, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
