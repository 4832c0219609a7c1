package dev.satchel.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The labels on a file or folder, sorted by key. In a {@link Change} it is a patch, where an empty value removes its
 * key.
 */
public record Metadata(Map<String, String> values) {
    public static final Metadata NONE = new Metadata(Map.of());

    /** Refuses an empty key, text that cannot be stored, and more than {@link Limits#METADATA_BYTES}. */
    public Metadata {
        long bytes = 0;
        for (Map.Entry<String, String> pair : values.entrySet()) {
            String key = pair.getKey();
            if (key.isEmpty()) {
                throw ProblemCode.INVALID_REQUEST.exception("A label's key cannot be empty. Write KEY=VALUE.");
            }
            if (!Utf8.isText(key) || !Utf8.isText(pair.getValue())) {
                throw ProblemCode.INVALID_REQUEST.exception(
                        "The label '%.80s' holds a character that is not text. Remove it.", key);
            }
            bytes += Utf8.length(key) + Utf8.length(pair.getValue());
        }
        if (bytes > Limits.METADATA_BYTES) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The labels of one file are past the limit of 64 KiB. Shorten them, or put them in a file.");
        }
        values = values.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(values));
    }

    public static Metadata of(String key, String value) {
        return new Metadata(Map.of(key, value));
    }

    /** Reads what {@link #toBytes} wrote. */
    public static Metadata fromBytes(byte[] bytes) {
        if (bytes.length == 0) {
            return NONE;
        }
        String[] texts = new String(bytes, UTF_8).split("\0", -1);
        Map<String, String> values = new TreeMap<>();
        for (int i = 0; i + 1 < texts.length; i += 2) {
            values.put(texts[i], texts[i + 1]);
        }
        return new Metadata(values);
    }

    /** The stored form: each key and each value in UTF-8, ended by NUL. */
    public byte[] toBytes() {
        StringBuilder text = new StringBuilder();
        values.forEach(
                (key, value) -> text.append(key).append('\0').append(value).append('\0'));
        return text.toString().getBytes(UTF_8);
    }

    public boolean isEmpty() {
        return values.isEmpty();
    }

    /** These labels once {@code patch} is applied. */
    public Metadata patched(Metadata patch) {
        if (patch.isEmpty()) {
            return this;
        }
        Map<String, String> result = new TreeMap<>(values);
        result.putAll(patch.values);
        result.values().removeIf(String::isEmpty);
        return new Metadata(result);
    }

    /** One patch that does what this one and then {@code later} do. */
    public Metadata followedBy(Metadata later) {
        if (isEmpty() || later.isEmpty()) {
            return isEmpty() ? later : this;
        }
        Map<String, String> result = new TreeMap<>(values);
        result.putAll(later.values);
        return new Metadata(result);
    }

    /** The part of this patch that changes or removes no value of {@code existing}. */
    public Metadata sparing(Metadata existing) {
        Map<String, String> result = new TreeMap<>(values);
        result.entrySet()
                .removeIf(pair -> !existing.values
                        .getOrDefault(pair.getKey(), pair.getValue())
                        .equals(pair.getValue()));
        return new Metadata(result);
    }
}
