package dev.satchel.client.gather.fold;

import dev.satchel.client.Item;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Version;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A remote as far as this user knows it, perhaps with pending changes laid over it. */
public interface KnownTree {
    /** A remote of which nothing is known. */
    KnownTree UNKNOWN = new KnownTree() {
        @Override
        public Optional<Seen> at(RemotePath path) {
            return Optional.empty();
        }

        @Override
        public List<Seen> children(RemotePath folder) {
            return List.of();
        }

        @Override
        public Optional<RemotePath> stored(RemotePath path) {
            return Optional.empty();
        }
    };

    /**
     * A file or folder of a tree.
     *
     * @param version what a change to it must expect; null if the remote will not have it before that change
     * @param familiar whether the user has listed a folder, or has sent or downloaded something in it
     * @param stamp of the local file that it was last sent from; 0 if there is none, or a change is pending
     */
    record Seen(Item item, @Nullable Version version, boolean familiar, long stamp) {
        Seen(Item item, @Nullable Version version, boolean familiar) {
            this(item, version, familiar, 0);
        }

        public boolean isDeleted() {
            return item.mark() == Item.Mark.DELETED;
        }
    }

    /** What is at a path other than the root. */
    Optional<Seen> at(RemotePath path);

    /** What is in a folder, with what is about to be deleted from it. */
    List<Seen> children(RemotePath folder);

    /** Where to look on the remote, as it is today, for what would be at this path. */
    Optional<RemotePath> stored(RemotePath path);
}
