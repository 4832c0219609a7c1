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
 * @param onlyChanged asks the remote, and leaves out of each folder the files that it has as they were last sent. This
 *     is for a transaction that is committed at once, as what is left out is not looked at again. A source that is
 *     named is never left out, and nothing is if the remote does not answer within a few seconds.
 */
public record AddOptions(Metadata metadata, List<String> excludes, IntConsumer scanned, boolean onlyChanged) {
    public static final AddOptions NONE = new AddOptions(Metadata.NONE, List.of(), files -> {});

    public AddOptions {
        excludes = List.copyOf(excludes);
    }

    /** Adds every file, changed or not. */
    public AddOptions(Metadata metadata, List<String> excludes, IntConsumer scanned) {
        this(metadata, excludes, scanned, false);
    }
}
