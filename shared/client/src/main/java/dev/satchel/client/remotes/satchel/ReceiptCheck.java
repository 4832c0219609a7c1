package dev.satchel.client.remotes.satchel;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.platform.StreamSlices;
import dev.satchel.client.remote.ListedEntry;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Binds a receipt to a list of changes. A server gives the first receipt to whoever repeats an id, and a copied home folder
 * can repeat one with another list. So a receipt counts only if its revision shows each change of this list.
 */
final class ReceiptCheck {
    private final ServerReader reader;
    private final UploadDelivery delivery;
    private final StagedFiles staged;
    private final Map<RemotePath, ListedEntry> found = new HashMap<>();
    private final NavigableSet<RemotePath> written = new TreeSet<>();
    private final Set<RemotePath> movedTo = new HashSet<>();
    private final Set<RemotePath> rewritten = new HashSet<>();

    /**
     * @param revision the one to look at; null for the newest
     * @throws SatchelException with {@link ProblemCode#NO_SUCH_REVISION} if that is no longer kept
     */
    ReceiptCheck(ServerReader reader, UploadDelivery delivery, StagedFiles staged, @Nullable Revision revision) {
        this.reader = reader;
        this.delivery = delivery;
        this.staged = staged;
        for (Change<UploadContent> change : delivery.changes()) {
            if (change.kind() != Change.Kind.DELETE && !written.add(change.path())) {
                rewritten.add(change.path());
            }
            if (change.kind() == Change.Kind.MOVE) {
                movedTo.add(change.path());
            }
        }
        reader.stat(
                delivery.changes().stream().map(Change::path).distinct().toList(),
                revision,
                listed -> found.put(listed.entry().path(), listed),
                delivery.cancellation());
    }

    /** How this home came by a receipt. */
    enum Origin {
        /** It found the id committed before it had asked. */
        FOUND,
        /** It had asked, and the id was committed by then: by its own earlier request, or by a copy of this home. */
        REPEATED,
        /** It is the answer to the request that made the commit. */
        FRESH
    }

    boolean showsAll(Origin origin) {
        return delivery.changes().stream().allMatch(change -> shows(change, found.get(change.path()), origin));
    }

    /** The entry at the path of each change but the deletes. */
    List<Entry> results() {
        return written.stream()
                .map(found::get)
                .filter(Objects::nonNull)
                .map(ListedEntry::entry)
                .toList();
    }

    private boolean shows(Change<UploadContent> change, @Nullable ListedEntry listed, Origin origin) {
        if (listed == null) {
            return change.kind() == Change.Kind.DELETE;
        }
        Entry entry = listed.entry();
        if (!entry.metadata().patched(change.metadata()).equals(entry.metadata())) {
            return false;
        }
        return switch (change.kind()) {
            case PUT -> holds(entry, requireNonNull(change.content()));
            case APPEND ->
                !entry.isFolder() && (origin == Origin.FRESH || endsWith(listed, requireNonNull(change.content())));
            // It brings no content of the user's, so a false yes loses nothing.
            case RESTORE -> origin != Origin.FOUND && !entry.isFolder();
            case MOVE -> rewritten.contains(change.path()) || entry.version().equals(change.expected());
            case DELETE -> isUsedAgain(change.path());
            case MAKE_FOLDER -> entry.isFolder();
            case SET_METADATA -> true;
        };
    }

    /** Whether this list itself brings something to a path that it deletes: at it, below it, or with a folder above it. */
    private boolean isUsedAgain(RemotePath path) {
        RemotePath next = written.ceiling(path);
        if (next != null && path.contains(next)) {
            return true;
        }
        for (RemotePath above = path.parent(); !above.isRoot(); above = above.parent()) {
            if (movedTo.contains(above)) {
                return true;
            }
        }
        return false;
    }

    private boolean holds(Entry entry, UploadContent content) {
        return !entry.isFolder()
                && entry.size() == content.size()
                && digestOf(content).equals(entry.sha256());
    }

    private boolean endsWith(ListedEntry file, UploadContent content) {
        long start = file.entry().size() - content.size();
        return start >= 0
                && reader.digestFrom(start, file, delivery.cancellation()).equals(digestOf(content));
    }

    private Sha256 digestOf(UploadContent content) {
        if (staged.has(content)) {
            return staged.get(content).content().sha256();
        }
        MessageDigest digest = Sha256.newDigest();
        try (InputStream in = content.open()) {
            StreamSlices.forEach(
                    in,
                    new byte[(int) Math.min(content.size() + 1, 256 << 10)],
                    delivery.cancellation(),
                    digest::update);
        } catch (IOException e) {
            throw new UncheckedIOException("Content promises to throw no IOException", e);
        }
        return Sha256.finish(digest);
    }
}
