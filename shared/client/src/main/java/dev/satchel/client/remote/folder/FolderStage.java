package dev.satchel.client.remote.folder;

import dev.satchel.client.publish.Disk;
import dev.satchel.client.publish.Expected;
import dev.satchel.client.publish.LocalNames;
import dev.satchel.client.publish.StagedFile;
import dev.satchel.client.publish.Staging;
import dev.satchel.client.remote.Content;
import dev.satchel.client.remote.plain.Cargo;
import dev.satchel.client.remote.plain.Digests;
import dev.satchel.client.remote.plain.Flow;
import dev.satchel.client.remote.plain.Outgoing;
import dev.satchel.client.remote.plain.Stage;
import dev.satchel.client.remote.plain.Stored;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Sha256;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;

/** A {@link Staging} inside the folder, so that publishing needs only renames. */
record FolderStage(FolderStore store, Staging staging, RemotePath home) implements Stage {
    @Override
    public Set<RemotePath> audit(Cargo cargo, Predicate<Outgoing> sent) {
        RemotePath tree = home.child(Staging.TREE);
        Set<RemotePath> present = new HashSet<>();
        store.walk(Stored.folder(tree), found -> {
            RemotePath path = found.path().relativeTo(tree);
            if (cargo.wants(path, found, sent)) {
                present.add(path);
            } else {
                staging.drop(path);
            }
        });
        return present;
    }

    @Override
    public void prepare(Cargo cargo, Set<RemotePath> present) {
        store.mount().require();
        staging.begin();
        store.mount().require();
        LocalNames names = new LocalNames(staging.root());
        cargo.folders().forEach(names::claim);
        cargo.files().keySet().forEach(names::claim);
        cargo.folders().forEach(staging::makeFolder);
    }

    @Override
    public Sha256 send(Outgoing file, Flow flow) {
        Content content = file.content();
        Expected expected = new Expected(file.key(), content.size(), null, content.modified(), content.executable());
        StagedFile staged = staging.file(file.path(), expected, store.cancellation());
        long held = staged.offset();
        // What an earlier attempt left may not have outlasted a power cut.
        if (held > 0
                && (held > content.size()
                        || !staged.digestSoFar().equals(Digests.of(content.open(0, held), store.cancellation())))) {
            staged.restart();
        }
        long offset = staged.offset();
        flow.resumed(offset);
        try {
            Disk.run(
                    staging.destination(),
                    () -> flow.copy(content, offset, content.size() - offset, staged.asStream()));
        } finally {
            flow.confirmed(staged.offset() - offset);
        }
        return staged.finish();
    }

    @Override
    public void settle() {
        staging.settle();
    }

    @Override
    public void discard() {
        staging.discard();
    }

    @Override
    public void close() {
        staging.suspend();
    }
}
