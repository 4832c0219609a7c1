package dev.satchel.client.gather.fold;

import dev.satchel.client.LocalContent;
import dev.satchel.client.deliver.upload.PlannedChanges;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Metadata;
import java.util.stream.Stream;

/** Folds two changes to the content or metadata of one path. */
final class WriteFolding {
    private WriteFolding() {}

    static Change<LocalContent> combine(Change<LocalContent> first, Change<LocalContent> second) {
        Metadata metadata = first.metadata().followedBy(second.metadata());
        return switch (second.kind()) {
            case SET_METADATA -> PlannedChanges.withMetadata(first, metadata);
            case APPEND -> PlannedChanges.withMetadata(appended(first, second), metadata);
            case PUT, MAKE_FOLDER -> PlannedChanges.withMetadata(second, metadata);
            case RESTORE, MOVE, DELETE -> second;
        };
    }

    private static Change<LocalContent> appended(Change<LocalContent> first, Change<LocalContent> second) {
        if (first instanceof Change.Write && second instanceof Change.Append<LocalContent> append) {
            return first.mapContent(content ->
                    new LocalContent(Stream.concat(content.files().stream(), append.content().files().stream())
                            .toList()));
        }
        return second;
    }
}
