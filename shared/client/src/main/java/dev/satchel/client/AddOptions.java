package dev.satchel.client;

import dev.satchel.protocol.Metadata;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * How to add files.
 *
 * @param metadata set on each file
 * @param excludes patterns in gitignore syntax, beside the default rules and each {@code .satchelignore}
 * @param scanned hears now and then how many files have been found
 */
public record AddOptions(Metadata metadata, List<String> excludes, IntConsumer scanned) {
    public static final AddOptions NONE = new AddOptions(Metadata.NONE, List.of(), files -> {});
}
