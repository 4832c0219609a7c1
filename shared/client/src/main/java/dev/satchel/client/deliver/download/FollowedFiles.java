package dev.satchel.client.deliver.download;

import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.client.platform.disk.JsonLines;
import dev.satchel.client.platform.disk.LocalIo;
import dev.satchel.protocol.Difference;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.SatchelException;
import dev.satchel.protocol.wire.JsonCodec;
import dev.satchel.protocol.wire.JsonObject;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a followed folder was last given at each place, by its manifests. Only these files may be replaced or deleted
 * without asking.
 *
 * @param whole false if manifests are missing or damaged, so that it may have been given more
 */
record FollowedFiles(NavigableMap<RemotePath, Entry> byPlace, boolean whole) {
    /** On a manifest's first line: it lists all that the folder was given, so earlier ones do not count. */
    static final String COMPLETE = "complete";

    /** On a later line: a decision to keep both gave it a name that the remote does not have. */
    static final String BESIDE = "beside";

    private static final JsonCodec<JsonObject> ANY_LINE = new JsonCodec<>((line, json) -> {}, Function.identity());

    /** Reads from the manifest of {@code position} backwards. */
    static FollowedFiles of(DownloadRequest request, Revision position) {
        Map<RemotePath, Difference> last = new HashMap<>();
        boolean whole = false;
        for (Revision revision = position; !whole && revision.number() > 0; revision = revision.previous()) {
            Map<RemotePath, Difference> lines = new HashMap<>();
            try (Stream<JsonObject> all =
                    JsonLines.read(LocalIo.resolve(request.folder(), FollowedFolder.manifestOf(revision)), ANY_LINE)) {
                Iterator<JsonObject> each = all.iterator();
                boolean complete = each.hasNext() && each.next().flag(COMPLETE);
                each.forEachRemaining(json -> {
                    Difference line = CommitManifest.LINE.reader().apply(json);
                    lines.put(line.path(), json.flag(BESIDE) ? new Difference(line.path(), null, null) : line);
                });
                whole = complete;
            } catch (SatchelException | UncheckedIOException missingOrDamaged) {
                break;
            }
            lines.forEach(last::putIfAbsent);
        }
        NavigableMap<RemotePath, Entry> byPlace = new TreeMap<>();
        last.forEach((place, line) -> {
            if (line.after() != null) {
                byPlace.put(place, line.after());
            }
        });
        return new FollowedFiles(byPlace, whole);
    }
}
