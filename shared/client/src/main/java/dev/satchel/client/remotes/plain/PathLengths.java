package dev.satchel.client.remotes.plain;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.base.Utf8;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.util.List;

/** Refuses a plan with a path that is too long for the store, before any of its steps is taken. */
public final class PathLengths {
    private static final int SHOWN_CHARACTERS = 120;

    private RemotePath path = RemotePath.ROOT;
    private String location = "";
    private int bytes;

    private PathLengths() {}

    /** @param limit ends the sentence "is too long for" */
    public static SatchelException tooLong(RemotePath path, String limit) {
        return ProblemCode.LIMIT_EXCEEDED.exception(
                "The path '%s' is too long for %s. Shorten it.",
                Ascii.truncate(path.toString(), SHOWN_CHARACTERS, "..."), limit);
    }

    /** @param stagedBelow the prefix that the path of a new file or folder has while it is staged */
    static void check(List<List<PublishStep>> batches, SiteReader reader, String stagedBelow) {
        PathLengths longest = new PathLengths();
        batches.forEach(batch -> batch.forEach(step -> longest.add(step, stagedBelow)));
        if (longest.bytes > Limits.PATH_BYTES) {
            throw tooLong(longest.path, "this remote, whose staging folder adds to it");
        }
        reader.requireRoom(longest.location, longest.path);
    }

    private void add(PublishStep step, String stagedBelow) {
        for (ManifestLine line : step.lines()) {
            if (step.kind() == PublishStep.Kind.PLACE || step.kind() == PublishStep.Kind.MAKE_FOLDER) {
                add(line.path(), stagedBelow + line.path());
            } else if (step.kind() == PublishStep.Kind.MOVE && line.after() != null) {
                add(line.path(), line.path().toString());
            } else if (step.kind() == PublishStep.Kind.MOVE && StatCache.isReserved(step.path())) {
                RemotePath source = requireNonNull(step.subject()).path();
                add(line.path(), step.path() + "/" + line.path().relativeTo(source));
            }
        }
    }

    private void add(RemotePath other, String otherLocation) {
        int otherBytes = Utf8.encodedLength(otherLocation);
        if (otherBytes > bytes) {
            path = other;
            location = otherLocation;
            bytes = otherBytes;
        }
    }
}
