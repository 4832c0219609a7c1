package dev.satchel.client.remotes.plain;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One call of the {@link SitePublisher}, and what it comes to.
 *
 * @param subject what is removed, moved, replaced or labelled, as it was seen
 * @param key of the staged file
 * @param firm whether it belongs to moves that hang together, so that publishing cannot stop here for a decision
 */
record PublishStep(
        Kind kind, RemotePath path, @Nullable SiteEntry subject, String key, boolean firm, List<ManifestLine> lines) {
    enum Kind {
        REMOVE,
        MOVE,
        MAKE_FOLDER,
        PLACE,
        LABEL,
        /** Only the manifest is to change. */
        NOTE
    }

    static PublishStep of(Kind kind, @Nullable SiteEntry subject, ManifestLine line) {
        return new PublishStep(kind, line.path(), subject, "", false, List.of(line));
    }

    static PublishStep move(SiteEntry subject, RemotePath to, boolean firm, List<ManifestLine> lines) {
        return new PublishStep(Kind.MOVE, to, firm ? subject.inAnyVersion() : subject, "", firm, lines);
    }

    PublishStep firm(boolean newFirm) {
        return new PublishStep(kind, path, subject, key, newFirm, lines);
    }

    /** The same, with the tags that its files have on the stage. */
    PublishStep staged(Map<RemotePath, String> tags) {
        return kind == Kind.PLACE
                ? new PublishStep(
                        kind,
                        path,
                        subject,
                        key,
                        firm,
                        lines.stream()
                                .map(line -> line.taggedBefore(tags.getOrDefault(line.path(), SiteEntry.ANY)))
                                .toList())
                : this;
    }

    SitePublisher.Outcome take(SitePublisher publisher) {
        return switch (kind) {
            case REMOVE -> SitePublisher.Outcome.of(publisher.remove(requireNonNull(subject)));
            case MOVE -> SitePublisher.Outcome.of(publisher.move(requireNonNull(subject), path));
            case MAKE_FOLDER -> SitePublisher.Outcome.of(publisher.makeFolder(path));
            case PLACE -> publisher.place(entry(), key, subject);
            case LABEL ->
                publisher.label(
                        requireNonNull(subject),
                        requireNonNull(lines.get(0).before()).metadata(),
                        entry().metadata());
            case NOTE -> SitePublisher.Outcome.DONE;
        };
    }

    private Entry entry() {
        return requireNonNull(lines.get(0).after());
    }
}
