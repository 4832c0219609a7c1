package dev.satchel.desktop.cli.tx;

import dev.satchel.client.Bundle;
import dev.satchel.client.Inspector;
import dev.satchel.desktop.cli.context.CommandContext;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of each command that can read a support bundle in place of the journal. */
final class BundleOption {
    @Option(names = "--bundle", paramLabel = "FILE", description = "Reads a support bundle in place of the journal.")
    @Nullable
    String bundle;

    boolean isBundle() {
        return bundle != null;
    }

    void read(CommandContext context, Consumer<Inspector> reader) {
        if (bundle == null) {
            reader.accept(context.inspector());
            return;
        }
        try (Bundle opened = context.satchel().support().openBundle(context.path(bundle))) {
            reader.accept(opened);
        }
    }
}
