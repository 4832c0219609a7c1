package dev.satchel.client.remote.plain;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One call of the {@link Publisher}, and what it comes to.
 *
 * @param subject what is removed, moved, replaced or labelled, as it was seen
 * @param key of the staged file
 * @param firm whether it belongs to moves that hang together, so that publishing cannot stop here for a decision
 */
record Step(Kind kind, RemotePath path, @Nullable Stored subject, String key, boolean firm, List<Line> lines) {
    enum Kind {
        REMOVE,
        MOVE,
        MAKE_FOLDER,
        PLACE,
        LABEL,
        /** Only the manifest is to change. */
        NOTE
    }

    static Step of(Kind kind, @Nullable Stored subject, Line line) {
        return new Step(kind, line.path(), subject, "", false, List.of(line));
    }

    static Step move(Stored subject, RemotePath to, boolean firm, List<Line> lines) {
        return new Step(Kind.MOVE, to, firm ? subject.inAnyVersion() : subject, "", firm, lines);
    }

    Step firm(boolean newFirm) {
        return new Step(kind, path, subject, key, newFirm, lines);
    }

    /** The same, with the tags that its files have on the stage. */
    Step staged(Map<RemotePath, String> tags) {
        return kind == Kind.PLACE
                ? new Step(
                        kind,
                        path,
                        subject,
                        key,
                        firm,
                        lines.stream()
                                .map(line -> line.taggedBefore(tags.getOrDefault(line.path(), Stored.ANY)))
                                .toList())
                : this;
    }

    Publisher.Outcome take(Publisher publisher) {
        return switch (kind) {
            case REMOVE -> Publisher.Outcome.of(publisher.remove(requireNonNull(subject)));
            case MOVE -> Publisher.Outcome.of(publisher.move(requireNonNull(subject), path));
            case MAKE_FOLDER -> Publisher.Outcome.of(publisher.makeFolder(path));
            case PLACE -> publisher.place(entry(), key, subject);
            case LABEL ->
                publisher.label(
                        requireNonNull(subject),
                        requireNonNull(lines.get(0).before()).metadata(),
                        entry().metadata());
            case NOTE -> Publisher.Outcome.DONE;
        };
    }

    private Entry entry() {
        return requireNonNull(lines.get(0).after());
    }
}
