package dev.satchel.client.remote.plain;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.client.publish.Manifest;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.wire.Codec;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction does to one path: a line of its manifest.
 *
 * @param tag the store's tag of the file {@code after}. While the file bears it, the entry is true of the file.
 * @param change the {@linkplain Remainder#nameOf name} of the change that is done once this is so, if any
 * @param priorTag the tag that the content {@code after} had on the stage or at the source of its move, if known
 */
record Line(
        RemotePath path,
        @Nullable Entry before,
        @Nullable Entry after,
        String tag,
        @Nullable String change,
        String priorTag) {
    static final Codec<Line> CODEC = new Codec<>(
            (line, json) -> {
                Manifest.LINE.writer().accept(line.difference(), json);
                json.text("tag", line.tag().isEmpty() ? null : line.tag())
                        .text("change", line.change())
                        .text("priorTag", line.priorTag().isEmpty() ? null : line.priorTag());
            },
            json -> {
                Difference difference = Manifest.LINE.reader().apply(json);
                return new Line(
                        difference.path(),
                        difference.before(),
                        difference.after(),
                        requireNonNullElse(json.optionalText("tag"), Stored.ANY),
                        json.optionalText("change"),
                        requireNonNullElse(json.optionalText("priorTag"), Stored.ANY));
            });

    Line(RemotePath path, @Nullable Entry before, @Nullable Entry after, String tag, @Nullable String change) {
        this(path, before, after, tag, change, Stored.ANY);
    }

    static Line gone(Entry entry) {
        return new Line(entry.path(), entry, null, Stored.ANY, null);
    }

    static Line made(Entry entry) {
        return new Line(entry.path(), null, entry, Stored.ANY, null);
    }

    /** What the lines come to together, in path order. */
    static SortedMap<RemotePath, Line> sum(List<Line> lines) {
        SortedMap<RemotePath, Line> sum = new TreeMap<>();
        for (Line line : lines) {
            Entry first = sum.getOrDefault(line.path(), line).before();
            sum.put(line.path(), new Line(line.path(), first, line.after(), line.tag(), null));
        }
        return sum;
    }

    Difference difference() {
        return new Difference(path, before, after);
    }

    /** A file that is written again as it was has a new tag, and that is news too. */
    boolean isNews() {
        return !Objects.equals(before, after) || (after != null && !after.isFolder());
    }

    Line completing(Change<?> done) {
        return new Line(path, before, after, tag, Remainder.nameOf(done), priorTag);
    }

    Line tagged(String newTag) {
        return new Line(path, before, after, newTag, change, priorTag);
    }

    Line taggedBefore(String newPriorTag) {
        return new Line(path, before, after, tag, change, newPriorTag);
    }
}
