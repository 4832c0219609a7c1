package dev.satchel.client.gather.browse;

import dev.satchel.client.Item;
import dev.satchel.client.gather.fold.KnownTree;
import dev.satchel.client.journal.KnownPath;
import dev.satchel.client.journal.RemoteCache;
import dev.satchel.protocol.RemotePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A remote as the cache has it. */
record CachedTree(RemoteCache cache) implements KnownTree {
    @Override
    public Optional<Seen> at(RemotePath path) {
        return cache.at(path).map(CachedTree::seen);
    }

    @Override
    public List<Seen> children(RemotePath folder) {
        List<Seen> children = new ArrayList<>();
        cache.forEachIn(folder, false, known -> children.add(seen(known)));
        return children;
    }

    @Override
    public Optional<RemotePath> stored(RemotePath path) {
        return Optional.of(path);
    }

    private static Seen seen(KnownPath known) {
        return new Seen(Item.of(known.entry()), known.base(), known.isFamiliar(), known.stamp());
    }
}
